/**
 * The write-ahead log: one stream of records, cut into segment files. A record's LSN is its position in the stream.
 *
 * <p>A segment exists, whole and durably, before anything is written to the one before it. So wherever the log ends,
 * that segment and the next are there, and a missing one is damage rather than an end.
 *
 * <p>I/O failures are thrown as {@link java.io.UncheckedIOException}.
 */
@NullMarked
package dev.sengi.wal;

import org.jspecify.annotations.NullMarked;
