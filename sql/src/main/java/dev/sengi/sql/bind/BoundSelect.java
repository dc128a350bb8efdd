package dev.sengi.sql.bind;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One {@code select}.
 *
 * @param joins its {@code from} and {@code where}
 * @param grouping null unless it has groups or aggregates
 * @param slot that of its only table if the select list is that table's row, which then need not be copied
 */
public record BoundSelect(
        JoinGroup joins,
        @Nullable Grouping grouping,
        @Nullable Term having,
        SeriesCalls series,
        List<Field> outputs,
        boolean distinct,
        List<SortKey> order,
        List<RowMark> rowMarks,
        @Nullable Term limit,
        @Nullable Term offset,
        int slot,
        List<Term> outerColumns)
        implements BoundQuery {
    /** Whether each row of the result comes from one row of the joins, and no other does. */
    public boolean keepsJoinedRows() {
        return grouping == null && !distinct && series.isEmpty();
    }
}
