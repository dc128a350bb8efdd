/**
 * Between JDBC's Java classes, streams and type codes, and the engine's values and types.
 */
@NullMarked
package dev.sengi.jdbc.convert;

import org.jspecify.annotations.NullMarked;
