/**
 * The SQL types. Each is one subclass of {@link dev.sengi.type.SqlType}, listed in {@link dev.sengi.type.SqlTypes}.
 * Text is ordered by code point, NaN is the highest float, -0 equals 0, and timestamps count microseconds.
 *
 * <p>Two types may share a Java class and differ in order, so whatever compares, hashes or stores a value asks the type
 * of its column or expression. {@link dev.sengi.type.Values} serves values that arrive from Java without a type.
 *
 * <p>{@link dev.sengi.type.RowCodec} and {@link dev.sengi.type.KeyCodec} frame the bytes that the types write. Both are
 * file formats.
 */
@NullMarked
package dev.sengi.type;

import org.jspecify.annotations.NullMarked;
