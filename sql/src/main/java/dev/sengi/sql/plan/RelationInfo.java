package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.StoredTable;
import dev.sengi.sql.exec.TableScan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the planner knows of one {@link Source}: its size, its indexes, and how to read all of it. */
final class RelationInfo {
    /** An index with its keys and its predicate's conjuncts as terms over the source. */
    record IndexInfo(IndexView view, List<Term> keys, List<Term> predicate) {}

    /** Low guesses would make a plan that is made for an empty table unfit for a full one. */
    private static final int FEWEST_PAGES = 10;

    private static final int ROWS_PER_PAGE = 50;

    final Source source;
    private final Execution run;
    private final @Nullable Node computed;
    private final double rows;
    private int idSlot;
    private @Nullable List<IndexInfo> indexes;

    private RelationInfo(Execution run, Source source, @Nullable Node computed, double rows) {
        this.run = run;
        this.source = source;
        this.computed = computed;
        this.rows = rows;
        idSlot = source.keepsRowIds() ? source.idSlot() : StoredTable.NO_SLOT;
    }

    static RelationInfo of(Planner planner, Source source) {
        TableView table = source.table();
        if (table != null) return new RelationInfo(planner.run, source, null, (double) guessRows(table));
        SourcePlanner.Scan scan = new SourcePlanner(planner, source).plan();
        return new RelationInfo(planner.run, source, scan.node(), scan.rows());
    }

    static long guessRows(TableView table) {
        return (long) Math.max(FEWEST_PAGES, table.pageCount()) * ROWS_PER_PAGE;
    }

    double rows() {
        return rows;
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
                ? computed
                : new TableScan(run, storedTable()).labelled(() -> "Table scan of " + source);
    }

    /** The indexes that may be read. */
    List<IndexInfo> indexes() {
        if (indexes == null) {
            TableView table = source.table();
            List<IndexView> all = table == null ? List.of() : table.indexes();
            indexes = all.stream()
                    .filter(index -> index.state() == IndexState.VALID)
                    .map(this::describe)
                    .toList();
        }
        return indexes;
    }

    private IndexInfo describe(IndexView index) {
        Expression predicate = index.definition().predicate();
        List<Term> keys = index.definition().keys().stream()
                .map(key -> source.bind(key.expression()))
                .toList();
        return new IndexInfo(
                index,
                keys,
                predicate == null ? List.of() : source.bind(predicate).conjuncts());
    }
}
