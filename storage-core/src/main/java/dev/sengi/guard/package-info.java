/**
 * What surrounds every call into the engine: the guard that closing waits for, the pace of long work, and the
 * translation of failures.
 */
@NullMarked
package dev.sengi.guard;

import org.jspecify.annotations.NullMarked;
