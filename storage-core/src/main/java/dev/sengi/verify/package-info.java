/**
 * The one integrity checker, behind the Java API, the {@code verify} command and every test's teardown. It changes
 * nothing, and carries on past damage in bounded time and memory.
 */
@NullMarked
package dev.sengi.verify;

import org.jspecify.annotations.NullMarked;
