/**
 * The JDBC driver. Connect with a URL, {@code jdbc:sengi:PATH[?option=value&...]}, or through a
 * {@link dev.sengi.jdbc.SengiDataSource}.
 *
 * <p>A statement runs on its caller's thread. A connection runs one call at a time, and makes other threads wait; only
 * {@link java.sql.Statement#cancel}, {@link java.sql.Connection#close} and {@link java.sql.Connection#abort} break in.
 * A statement or a result set belongs to one thread at a time.
 */
@NullMarked
package dev.sengi.jdbc;

import org.jspecify.annotations.NullMarked;
