package dev.sengi.spi;

/**
 * Where a sequence stands.
 *
 * @param called whether the value has been handed out; if not, it is the next
 */
public record SequencePosition(long value, boolean called) {}
