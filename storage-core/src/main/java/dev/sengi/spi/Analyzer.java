package dev.sengi.spi;

import org.jspecify.annotations.Nullable;

/** The statistics of tables. They ignore transactions, and the same instance comes back until a table is sampled again. */
public interface Analyzer {
    /** Those of the last sample, however old. */
    @Nullable
    TableStatistics latest(TableView table);

    /** Those of the last sample, unless the table's size has moved far since. Cheap. */
    @Nullable
    TableStatistics current(TableView table);

    /** Samples a table that the open transaction has locked, in any mode. */
    TableStatistics analyze(TableView table);

    /** The current statistics, from a new sample if need be. Damage that the sample meets leaves them without columns. */
    TableStatistics currentOrNew(TableView table);
}
