/**
 * From text to {@link dev.sengi.sql.syntax.Statement statements}, by recursive descent. Knows nothing of the catalog.
 * What PostgreSQL would accept but Sengi lacks is refused by name (0A000); anything else is a 42601 with its position.
 */
@NullMarked
package dev.sengi.sql.syntax;

import org.jspecify.annotations.NullMarked;
