/** The contenders, and the way in which each keeps the accounts table. Nothing here reads a clock. */
@NullMarked
package dev.sengi.bench.store;

import org.jspecify.annotations.NullMarked;
