/** A restore that never ends, and its promotion. */
@NullMarked
package dev.sengi.archive.follow;

import org.jspecify.annotations.NullMarked;
