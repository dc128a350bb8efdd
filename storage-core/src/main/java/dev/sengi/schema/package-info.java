/** Types, expressions and the definitions of tables, indexes and constraints. All are immutable values. */
@NullMarked
package dev.sengi.schema;

import org.jspecify.annotations.NullMarked;
