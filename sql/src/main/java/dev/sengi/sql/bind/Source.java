package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.SystemColumn;
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One item of a {@code from} clause, or the target of a write: a relation under an alias, with its slot. */
public final class Source implements JoinItem {
    /** One of a source's columns. */
    public record ColumnId(Source source, int index) {
        // Written out, because linking a record's own costs a new JVM tens of milliseconds.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof ColumnId that && source == that.source && index == that.index;
        }

        @Override
        public int hashCode() {
            return 31 * source.hashCode() + index;
        }

        @Override
        public String toString() {
            return source.alias + "." + source.fields.get(index).name();
        }
    }

    /** One of a stored table's system columns. */
    public record SystemColumnId(Source source, SystemColumn column) {
        @Override
        public String toString() {
            return source.alias + "." + column;
        }
    }

    final String alias;
    public final int slot;
    public final SourceRelation relation;
    final List<Field> fields = new ArrayList<>();
    private final BitSet slots = new BitSet();
    private final BitSet requires;
    private final BitSet wanted = new BitSet();
    private int idSlot = -1;
    private boolean showsVersions;
    private @Nullable BindContext slotGiver;

    private Source(String alias, int slot, SourceRelation relation) {
        this.alias = alias;
        this.slot = slot;
        this.relation = relation;
        requires = relation.requires();
        slots.set(slot);
    }

    static Source stored(Select.Alias alias, int slot, TableView table) {
        return of(alias, slot, new SourceRelation.Stored(table), table.columns());
    }

    static Source of(Select.Alias alias, int slot, SourceRelation relation, List<Column> columns) {
        Source source = new Source(alias.name(), slot, relation);
        for (Column column : columns) source.addField(column.name(), column.type());
        return source.renamed(alias);
    }

    /** Rows that are computed into the slot, with the names and types of the given columns. */
    static Source computed(Select.Alias alias, int slot, SourceRelation relation, List<Field> columns) {
        Source source = new Source(alias.name(), slot, relation);
        for (Field column : columns)
            source.addField(column.name(), column.value().type());
        return source.renamed(alias);
    }

    /** Its columns are those of the items inside, in their own slots. */
    static Source joined(int slot, SourceRelation.FullyJoined join) {
        return new Source("full join", slot, join);
    }

    private void addField(String name, DataType type) {
        int index = fields.size();
        Term value = Term.inSlot(
                Term.Kind.COLUMN, new ColumnId(this, index), List.of(), Leaves.column(slot, index, type), slot);
        fields.add(new Field(name, value));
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
    void keepRowIds(BindContext context) {
        if (keepsRowIds()) return;
        idSlot = context.newSlot();
        slots.set(idSlot);
    }

    /** Gives a stored table its system columns. They take a slot only once one is read. */
    Source withSystemColumns(BindContext context) {
        slotGiver = context;
        return this;
    }

    boolean hasSystemColumns() {
        return slotGiver != null;
    }

    Term systemColumn(SystemColumn column) {
        keepRowIds(requireNonNull(slotGiver));
        showsVersions = true;
        Scalar value = column.in(requireNonNull(table()), idSlot);
        return Term.inSlot(Term.Kind.LEAF, new SystemColumnId(this, column), List.of(), value, slot);
    }

    public boolean showsVersions() {
        return showsVersions;
    }

    /** Whether its rows are locked or changed, or their system columns read. */
    public boolean keepsRowIds() {
        return idSlot >= 0;
    }

    /** Where each row's address goes, if it {@link #keepsRowIds keeps them}. */
    public int idSlot() {
        return idSlot;
    }

    boolean reads(int column) {
        return wanted.get(column);
    }

    /** The columns that the statement reads; null for all, which a trigger is given. */
    public @Nullable BitSet wanted() {
        return keepsRowIds() && requireNonNull(table()).runsRoutines() ? null : wanted;
    }

    @Override
    public BitSet slots() {
        // A table inside a full join takes one more slot when a system column of it is first read.
        if (relation instanceof SourceRelation.FullyJoined join) slots.or(join.slots());
        return slots;
    }

    @Override
    public BitSet requires() {
        return requires;
    }

    /** Null if the rows are computed. */
    public @Nullable TableView table() {
        return relation instanceof SourceRelation.Stored stored ? stored.table() : null;
    }

    /** The stored table's column of that name, whatever the alias calls it. */
    Term column(String name) {
        return fields.get(requireNonNull(table()).columnIndex(name)).value();
    }

    /** An expression that is stored with the table, as a term over this source. */
    public Term bind(Expression expression) {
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
        TableView table = table();
        return table == null || table.name().equals(alias) ? alias : table.name() + " " + alias;
    }
}
