/**
 * SQL on top of the engine, as the JDBC driver and the shell use it. Start at {@link dev.sengi.sql.SqlSession}. Every
 * failure is a {@link dev.sengi.error.SengiException}.
 */
@NullMarked
package dev.sengi.sql;

import org.jspecify.annotations.NullMarked;
