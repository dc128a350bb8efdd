package dev.sengi.sql.exec;

/** What a join gives for a row of its left side. */
public enum JoinKind {
    /** A row for each match. */
    INNER,
    /** A row for each match, or if there is none, one row with the right side's slots empty. */
    LEFT,
    /** The row once, if it has a match. */
    SEMI,
    /** The row, if it has no match. */
    ANTI,
    /** As {@link #ANTI} on one key, where a null on either side counts as a match, as {@code not in} has it. */
    NOT_IN;

    /** Whether the join's rows have the right side's values too. */
    boolean givesPairs() {
        return this == INNER || this == LEFT;
    }

    boolean keepsUnmatched() {
        return this != INNER && this != SEMI;
    }
}
