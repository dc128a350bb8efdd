/**
 * The Java API. {@link dev.sengi.Sengi#open} gives a {@link dev.sengi.Database}, which gives
 * {@link dev.sengi.Table} handles and runs {@link dev.sengi.Transaction}s.
 *
 * <p>Every failure of the database is an unchecked {@link dev.sengi.error.SengiException} that carries PostgreSQL's
 * SQLSTATE. Names of tables, columns, indexes and constraints are taken as given, with no folding of case; those that
 * SQL created without quotes are in lower case.
 */
@NullMarked
package dev.sengi;

import org.jspecify.annotations.NullMarked;
