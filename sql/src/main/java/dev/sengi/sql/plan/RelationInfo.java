package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.ColumnStatistics;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableStatistics;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.SourceRelation;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.StoredTable;
import dev.sengi.sql.exec.TableScan;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the planner knows of one {@link Source}: its size, its indexes, and how to read all of it. */
final class RelationInfo {
    /** An index with its keys and its predicate's conjuncts as terms over the source. */
    record IndexInfo(IndexView view, List<Term> keys, List<Term> predicate) {}

    private static final int ROWS_PER_PAGE = 50;
    /** A column with more distinct values than this share of the rows gets more as the table grows. */
    private static final double SHARE_THAT_GROWS = 0.1;

    final Source source;
    private final Execution run;
    private final SourcePlanner.@Nullable Scan computed;
    private final double rows;
    private final @Nullable TableStatistics statistics;
    private int idSlot;
    private @Nullable List<IndexInfo> indexes;

    private RelationInfo(
            Execution run,
            Source source,
            SourcePlanner.@Nullable Scan computed,
            double rows,
            @Nullable TableStatistics statistics) {
        this.run = run;
        this.source = source;
        this.computed = computed;
        this.rows = rows;
        this.statistics = statistics;
        idSlot = source.keepsRowIds() ? source.idSlot() : StoredTable.NO_SLOT;
    }

    static RelationInfo of(Planner planner, Source source) {
        TableView table = source.table();
        if (table != null) {
            TableStatistics statistics = planner.sizes.statisticsOf(table);
            double rows = statistics == null ? (double) guessRows(table) : Math.max(1, statistics.rowsOf(table));
            return new RelationInfo(planner.run, source, null, rows, statistics);
        }
        SourcePlanner.Scan scan = new SourcePlanner(planner, source).plan();
        return new RelationInfo(planner.run, source, scan, Math.max(1, scan.rows()), null);
    }

    static long guessRows(TableView table) {
        return (long) Math.max(TableSizes.FEWEST_PAGES, table.pageCount()) * ROWS_PER_PAGE;
    }

    double rows() {
        return rows;
    }

    /** In the units of {@link Costs#MEASURED}. */
    double costOfScan() {
        if (computed != null) return computed.cost() + rows * Costs.UNBATCHED_ROW;
        int pages = requireNonNull(source.table()).pageCount();
        return pages * Costs.PAGE + rows * (pages < Costs.FEWEST_PAGES_IN_BATCHES ? Costs.UNBATCHED_ROW : 1);
    }

    @Nullable
    ColumnStatistics statisticsOf(int column) {
        return statistics == null ? null : statistics.column(requireNonNull(source.table()), column);
    }

    double distinctNow(ColumnStatistics column) {
        double sampledRows = (double) Math.max(1, requireNonNull(statistics).rows());
        return column.distinct() * (column.distinct() > SHARE_THAT_GROWS * sampledRows ? rows / sampledRows : 1);
    }

    /** What a subquery computes the column from; null for any other source. */
    @Nullable
    Term originOf(int column) {
        if (!(source.relation instanceof SourceRelation.Derived derived)) return null;
        return derived.query().outputs().get(column).value();
    }

    /** Has the scans that are made from here on put each row's address in a slot, and returns that. */
    int idSlot() {
        if (idSlot == StoredTable.NO_SLOT) idSlot = run.newSlot();
        return idSlot;
    }

    StoredTable storedTable() {
        return new StoredTable(
                requireNonNull(source.table()), source.slot, idSlot, source.wanted(), source.showsVersions());
    }

    /** A node that gives every row. */
    Node scan() {
        return computed != null
                ? computed.node()
                : new TableScan(run, storedTable()).labelled(() -> "Table scan of " + source);
    }

    /** The indexes that may be read. */
    List<IndexInfo> indexes() {
        if (indexes == null) {
            TableView table = source.table();
            List<IndexView> all = table == null ? List.of() : table.indexes();
            indexes = new ArrayList<>();
            for (IndexView index : all) {
                if (index.state() == IndexState.VALID) indexes.add(describe(index));
            }
        }
        return indexes;
    }

    private IndexInfo describe(IndexView index) {
        Expression predicate = index.definition().predicate();
        List<Term> keys = new ArrayList<>();
        for (IndexKey key : index.definition().keys()) keys.add(source.bind(key.expression()));
        return new IndexInfo(
                index,
                keys,
                predicate == null ? List.of() : source.bind(predicate).conjuncts());
    }
}
