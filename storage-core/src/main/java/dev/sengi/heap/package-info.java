/**
 * Rows and their versions, in slotted pages.
 *
 * <p>An update that changes no indexed value and fits its page makes a heap-only tuple, reached from the index through
 * the chain's root slot. Pruning turns a dead root into a redirect, or into a dead slot when the whole chain is gone;
 * vacuum frees a dead slot once no index names it.
 *
 * <p>Latch order: an index page before a heap page. A second heap page is only ever tried, or newly added.
 */
@NullMarked
package dev.sengi.heap;

import org.jspecify.annotations.NullMarked;
