package dev.sengi.spi;

import org.jspecify.annotations.Nullable;

/**
 * A sequence at one moment.
 *
 * @param owner the column with which it is dropped
 * @param identity whether it stands behind that column's identity, and so is no object of its own
 */
public record SequenceView(
        SequenceOptions options,
        SequencePosition position,
        @Nullable Dependency owner,
        boolean identity) {}
