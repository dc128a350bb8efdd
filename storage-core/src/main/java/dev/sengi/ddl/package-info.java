/**
 * Changes to the schema, with PostgreSQL's locks, default names and errors. What rebuilds a table or an index fills a
 * new file and points the catalog at it, so a rollback or a crash leaves the old one as it was.
 */
@NullMarked
package dev.sengi.ddl;

import org.jspecify.annotations.NullMarked;
