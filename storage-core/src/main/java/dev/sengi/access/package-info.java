/**
 * Reading: snapshots, scans of heaps and indexes, and look-ups by key. A cursor holds no latch between its calls.
 */
@NullMarked
package dev.sengi.access;

import org.jspecify.annotations.NullMarked;
