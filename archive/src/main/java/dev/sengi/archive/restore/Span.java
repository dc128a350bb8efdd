package dev.sengi.archive.restore;

import java.time.Instant;

/** Moments of one timeline, each of which can be restored, and how many bases they have. */
public record Span(int timeline, Instant from, Instant to, int bases) {}
