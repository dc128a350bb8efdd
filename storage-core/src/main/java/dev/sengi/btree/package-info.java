/**
 * A B-tree of byte strings. An entry is a key, any included values, and a row's address in its last six bytes, so
 * entries are distinct even where keys are equal. The root is page 0.
 *
 * <p>Readers hold no latch: they take a child's version, then validate its parent's, and start again if that fails. A
 * split or a merge changes parent and children in one log record, under all their latches, so a page may be reused at
 * once and a crash never leaves half of either.
 *
 * <p>Latch order: the tree's shape lock, shared by splits and exclusive for a merge; then leaves, from left to right; then
 * their parent, or heap pages. A split latches one page and then its parent, so splits wait for each other only upwards.
 */
@NullMarked
package dev.sengi.btree;

import org.jspecify.annotations.NullMarked;
