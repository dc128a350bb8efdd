package dev.sengi.sql.batch;

/**
 * Which rows a join gives.
 *
 * @param givesPairs whether it gives a row for each match
 * @param nullMatches whether a null key on either side matches any, as for {@code not in}
 */
public record JoinRule(boolean givesPairs, Singles left, Singles right, boolean nullMatches) {
    /** Which of one side's rows are given alone, with nulls for the other side. */
    public enum Singles {
        NONE,
        MATCHED,
        UNMATCHED;

        boolean includes(boolean matched) {
            return this == (matched ? MATCHED : UNMATCHED);
        }
    }

    Singles singles(boolean ofLeft) {
        return ofLeft ? left : right;
    }

    /** Whether a row of that side is needed even if the other has no row with its key. */
    boolean keepsUnmatched(boolean ofLeft) {
        return singles(ofLeft) == Singles.UNMATCHED;
    }
}
