/** The accounts table, and each contender's way of keeping it. Nothing here reads a clock. */
@NullMarked
package dev.sengi.bench.store;

import org.jspecify.annotations.NullMarked;
