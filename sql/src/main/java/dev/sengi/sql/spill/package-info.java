/**
 * Collections of rows that keep to a budget of memory and put the rest in temporary files. A row here is an array of
 * values, of nulls, and of further such arrays; it is never changed once added.
 */
@NullMarked
package dev.sengi.sql.spill;

import org.jspecify.annotations.NullMarked;
