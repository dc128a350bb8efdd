package dev.sengi.sql.bind;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One {@code select}.
 *
 * @param joins its {@code from} and {@code where}
 * @param grouping null unless it has groups or aggregates
 * @param having the conditions that are tested on the groups
 * @param pureOutputs whether a column that nobody reads can be left uncomputed
 * @param distinctOn the first keys of the order, by which only the first of equal rows is kept
 * @param ties how many keys of the order further rows must share with the last within the limit; 0 for no such rows
 * @param slot that of its only table if the select list is that table's row, which then need not be copied
 */
public record BoundSelect(
        JoinGroup joins,
        @Nullable Grouping grouping,
        List<Term> having,
        WindowCalls windows,
        SetCalls sets,
        List<Field> outputs,
        boolean pureOutputs,
        boolean distinct,
        List<Term> distinctOn,
        List<SortKey> order,
        List<RowMark> rowMarks,
        @Nullable Term limit,
        int ties,
        @Nullable Term offset,
        int slot,
        List<Term> outerColumns)
        implements BoundQuery {
    /** The same query, for only the joined rows that meet some more conditions, which read those outer values. */
    public BoundSelect narrowed(List<Term> conditions, List<Term> outerValues) {
        return new BoundSelect(
                joins.under(Stream.concat(joins.conditions.stream(), conditions.stream())
                        .toList()),
                grouping,
                having,
                windows,
                sets,
                outputs,
                pureOutputs,
                distinct,
                distinctOn,
                order,
                rowMarks,
                limit,
                ties,
                offset,
                slot,
                Stream.concat(outerColumns.stream(), outerValues.stream()).toList());
    }
}
