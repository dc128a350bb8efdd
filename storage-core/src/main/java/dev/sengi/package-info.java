/**
 * The Java API. {@link dev.sengi.Sengi#open} gives a {@link dev.sengi.Database}, which gives
 * {@link dev.sengi.Table} handles and runs {@link dev.sengi.Transaction}s.
 *
 * <p>Every failure of the database is an unchecked {@link dev.sengi.error.SengiException} that carries PostgreSQL's
 * SQLSTATE. Any call that reaches the files may throw {@link dev.sengi.error.StorageException} or
 * {@link dev.sengi.error.CorruptionException}. What the caller's own functions and records throw passes through
 * unchanged. No argument may be null unless it is marked {@code @Nullable}.
 *
 * <p>Names of tables, columns, indexes and constraints are taken as given, with no folding of case; those that SQL
 * created without quotes are in lower case.
 */
@NullMarked
package dev.sengi;

import org.jspecify.annotations.NullMarked;
