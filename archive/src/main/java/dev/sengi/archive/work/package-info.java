/** Threads that work against a store, and what they say in the log. */
@NullMarked
package dev.sengi.archive.work;

import org.jspecify.annotations.NullMarked;
