package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.StoredTable;
import dev.sengi.sql.exec.TableScan;
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One item of a {@code from} clause, or the target of a write: a stored table, or rows that a node computes. */
final class Source implements JoinItem {
    /** One of a source's columns. */
    record ColumnId(Source source, int index) {
        @Override
        public String toString() {
            return source.alias + "." + source.fields.get(index).name();
        }
    }

    /** An index with its keys and its predicate's conjuncts as terms over this source. */
    record BoundIndex(IndexView view, List<Term> keys, List<Term> predicate) {}

    /** Low guesses would make a plan that is made for an empty table unfit for a full one. */
    private static final int FEWEST_PAGES = 10;

    private static final int ROWS_PER_PAGE = 50;

    final String alias;
    final int slot;
    final List<Field> fields = new ArrayList<>();
    private final BitSet slots = new BitSet();
    private final BitSet requires;
    private final BitSet wanted = new BitSet();
    private final @Nullable TableView table;
    private final @Nullable Node node;
    private final double rows;
    private int idSlot = StoredTable.NO_SLOT;
    private boolean wholeRows;
    private @Nullable List<BoundIndex> indexes;

    private Source(
            String alias, int slot, @Nullable TableView table, @Nullable Node node, BitSet requires, double rows) {
        this.alias = alias;
        this.slot = slot;
        this.table = table;
        this.node = node;
        this.requires = requires;
        this.rows = rows;
        slots.set(slot);
    }

    static Source stored(Select.Alias alias, int slot, TableView table) {
        Source source = new Source(alias.name(), slot, table, null, new BitSet(), guessRows(table));
        for (Column column : table.columns()) source.addField(column.name(), column.type(), false);
        return source.renamed(alias);
    }

    /** Rows that the node puts in the slot, with the names and types of the given columns. */
    static Source computed(Select.Alias alias, int slot, Node node, List<Field> columns, BitSet requires, double rows) {
        Source source = new Source(alias.name(), slot, null, node, requires, rows);
        for (Field column : columns)
            source.addField(column.name(), column.value().type(), column.value().regclass());
        return source.renamed(alias);
    }

    static long guessRows(TableView table) {
        return (long) Math.max(FEWEST_PAGES, table.pageCount()) * ROWS_PER_PAGE;
    }

    private void addField(String name, DataType type, boolean regclass) {
        int index = fields.size();
        Term value = Term.inSlot(
                Term.Kind.COLUMN, new ColumnId(this, index), List.of(), Leaves.column(slot, index, type), slot);
        fields.add(new Field(name, value.withRegclass(regclass)));
    }

    private Source renamed(Select.Alias names) {
        Collections.copy(fields, Field.renamed(fields, names));
        return this;
    }

    /** Notes that the statement reads the term, if it is a column, so that scans fetch it. */
    static Term want(Term term) {
        if (term.name() instanceof ColumnId column) column.source.wanted.set(column.index);
        return term;
    }

    /** Has scans give whole rows with their addresses, to lock or change them. */
    void keepRowIds(Execution run) {
        wholeRows = true;
        slots.set(idSlot(run));
    }

    /** Has the scans that are made from here on put each row's address in a slot, and returns that. */
    int idSlot(Execution run) {
        if (idSlot == StoredTable.NO_SLOT) idSlot = run.newSlot();
        return idSlot;
    }

    @Override
    public BitSet slots() {
        return slots;
    }

    @Override
    public BitSet requires() {
        return requires;
    }

    double rows() {
        return rows;
    }

    /** Null if the rows are computed. */
    @Nullable
    TableView table() {
        return table;
    }

    StoredTable storedTable() {
        return new StoredTable(requireNonNull(table), slot, idSlot, wholeRows ? null : wanted);
    }

    /** A node that gives every row. */
    Node scan(Execution run) {
        return node != null ? node : new TableScan(run, storedTable()).labelled(() -> "Table scan of " + this);
    }

    /** The stored table's column of that name, whatever the alias calls it. */
    Term column(String name) {
        return fields.get(requireNonNull(table).columnIndex(name)).value();
    }

    /** The indexes that may be read. */
    List<BoundIndex> indexes() {
        if (indexes == null) {
            List<IndexView> all = table == null ? List.of() : table.indexes();
            indexes = all.stream()
                    .filter(index -> index.state() == IndexState.VALID)
                    .map(this::bind)
                    .toList();
        }
        return indexes;
    }

    private BoundIndex bind(IndexView index) {
        Expression predicate = index.definition().predicate();
        List<Term> keys = index.definition().keys().stream()
                .map(key -> bind(key.expression()))
                .toList();
        return new BoundIndex(
                index, keys, predicate == null ? List.of() : bind(predicate).conjuncts());
    }

    private Term bind(Expression expression) {
        if (expression instanceof Expression.ColumnRef column) return column(column.name());
        if (expression instanceof Expression.Literal literal) return Term.constant(literal.type(), literal.text());
        if (expression instanceof Expression.Cast cast)
            return bind(cast.operand()).cast(cast.type());
        Expression.Call call = (Expression.Call) expression;
        List<Term> operands = new ArrayList<>();
        for (Expression argument : call.arguments()) operands.add(bind(argument));
        return Term.call(call.function(), operands);
    }

    @Override
    public String toString() {
        return table == null || table.name().equals(alias) ? alias : table.name() + " " + alias;
    }
}
