/**
 * Numbers and text as bytes, from which the file formats are made. Whatever reads here throws {@link
 * dev.sengi.error.CorruptionException} on malformed bytes, and does so before it allocates by a length that it has read.
 */
@NullMarked
package dev.sengi.codec;

import org.jspecify.annotations.NullMarked;
