/**
 * A disk in memory that promises no more than a real one must: what was synced stays, and of the rest any part may
 * reach the medium, in any order, a 512-byte sector at a time.
 */
@NullMarked
package dev.sengi.simdisk;

import org.jspecify.annotations.NullMarked;
