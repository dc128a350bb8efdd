/**
 * Types, expressions and the definitions of tables, indexes and constraints. All are immutable and thread-safe: a
 * method that refines one gives a new value, and none blocks or touches a database. A definition is checked when it is
 * given to {@link dev.sengi.Schema} or {@link dev.sengi.Database}, which refuse a wrong one with PostgreSQL's SQLSTATE.
 *
 * <p>Build them through their static methods. A later release may add constants to the enums and cases to the sealed
 * interfaces.
 */
@NullMarked
package dev.sengi.schema;

import org.jspecify.annotations.NullMarked;
