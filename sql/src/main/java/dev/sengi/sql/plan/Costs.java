package dev.sengi.sql.plan;

/**
 * What the steps of a plan cost for each row, where one is the cost of a row in a table scan.
 *
 * @param search one descent of an index
 * @param keptRow a row that a hash look-up keeps
 * @param lookUp one opening of a hash look-up
 */
record Costs(double search, double indexedRow, double keptRow, double lookUp, double sortedRow) {
    /** For tables of unknown contents. An index that serves a condition then always beats a scan. */
    static final Costs GUESSED = new Costs(0, 1.5, 2, 0, 1);
    /** For rows estimated from statistics. A scan goes a batch at a time, and so is much cheaper than the rest. */
    static final Costs MEASURED = new Costs(45, 22, 14, 10, 22);

    // The rest are for use with statistics only.

    /** A page that a scan reads, even if its rows are dead. */
    static final double PAGE = 5;

    /** A table of fewer pages is scanned a row at a time, as computed rows are. */
    static final int FEWEST_PAGES_IN_BATCHES = 16;

    static final double UNBATCHED_ROW = 6;
    static final double HASH_JOIN_START = 400;
    static final double HASHED_ROW = 2;
    static final double PROBING_ROW = 0.6;
    static final double HASH_JOINED_ROW = 1;
    static final double LOOP_JOINED_ROW = 6;
    static final double GROUPED_ROW = 2;
    /** One run of a correlated subquery, which is taken to be a look-up. */
    static final double SUBQUERY = 200;

    /** About so many rows fit a hash join's memory. Beyond them it writes both sides out, and reads them back. */
    private static final double ROWS_IN_MEMORY = 250_000;

    private static final double TIMES_IF_SPILLED = 3;

    static double ofHashJoin(double hashedRows, double probingRows) {
        double inMemory = hashedRows * HASHED_ROW + probingRows * PROBING_ROW;
        return HASH_JOIN_START + inMemory * (hashedRows > ROWS_IN_MEMORY ? TIMES_IF_SPILLED : 1);
    }
}
