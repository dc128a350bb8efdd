/**
 * Gives each contender a JVM of its own that lasts the whole run. Contenders can then take turns round by round without
 * sharing a heap or compiled code, and without losing their caches between turns.
 */
@NullMarked
package dev.sengi.bench.fork;

import org.jspecify.annotations.NullMarked;
