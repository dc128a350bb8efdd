/**
 * Where heap and B-tree meet: rows with their defaults, indexes and constraints, and the transaction that changes them.
 *
 * <p>A row is stored before its index entries, and each entry's unique check is part of its insert. Whoever must wait
 * for another transaction does so here, with no latch held, and then starts that step again.
 */
@NullMarked
package dev.sengi.table;

import org.jspecify.annotations.NullMarked;
