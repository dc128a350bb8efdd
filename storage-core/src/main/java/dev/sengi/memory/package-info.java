/**
 * A disk on the Java heap, on which the ordinary engine runs as an in-memory database.
 */
@NullMarked
package dev.sengi.memory;

import org.jspecify.annotations.NullMarked;
