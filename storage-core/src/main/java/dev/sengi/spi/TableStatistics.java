package dev.sengi.spi;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a sample says of a table.
 *
 * @param pages how many the table had then
 * @param columns by {@linkplain TableView#columnNumber number}; one that was added or changed since is missing
 */
public record TableStatistics(long rows, int pages, Map<Integer, ColumnStatistics> columns) {
    /** The rows of the table now, if its pages are as full as they were. */
    public double rowsOf(TableView table) {
        return pages == 0 ? 0 : (double) rows * table.pageCount() / pages;
    }

    public @Nullable ColumnStatistics column(TableView table, int position) {
        return columns.get(table.columnNumber(position));
    }
}
