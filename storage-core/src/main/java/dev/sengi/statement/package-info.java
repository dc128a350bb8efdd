/**
 * Runs the calls of the Java API as statements of an engine session: each takes effect whole or not at all.
 */
@NullMarked
package dev.sengi.statement;

import org.jspecify.annotations.NullMarked;
