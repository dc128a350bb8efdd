/**
 * Gives space back. A pass prunes each unsettled page, removes the index entries that name its dead slots, and only
 * then frees those slots. Each step is logged, and a crash between any two leaves work that the next pass does.
 */
@NullMarked
package dev.sengi.vacuum;

import org.jspecify.annotations.NullMarked;
