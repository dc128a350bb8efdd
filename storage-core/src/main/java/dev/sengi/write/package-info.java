/**
 * Puts a row into its heap and its indexes.
 *
 * <p>A row is stored before its index entries, and each entry's unique check is part of its insert. Whoever must wait
 * for another transaction does so here, with no latch held, and then starts that step again.
 */
@NullMarked
package dev.sengi.write;

import org.jspecify.annotations.NullMarked;
