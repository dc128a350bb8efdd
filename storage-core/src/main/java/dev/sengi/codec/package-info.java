/**
 * Values as bytes: {@link dev.sengi.codec.RowCodec} for rows and {@link dev.sengi.codec.KeyCodec} for index keys. Both
 * are file formats. Whatever reads here throws {@link dev.sengi.error.CorruptionException} on malformed bytes, and does
 * so before it allocates by a length that it has read.
 */
@NullMarked
package dev.sengi.codec;

import org.jspecify.annotations.NullMarked;
