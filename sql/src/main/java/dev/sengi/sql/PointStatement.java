package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexKey;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.LiftedLiterals;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.Values;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An insert of values, or a select, update or delete of one row by a unique key, with parameters in place of its literals.
 * Each of those is stored, added to a column or compared with one. So its plan and its meaning are those that it has with
 * any literals written out.
 */
final class PointStatement {
    private final SqlSession session;
    private final TypedStatement statement;
    /** The type of the column that an update sets to each parameter, which must fit even if no row is found. */
    private final @Nullable DataType[] assignedTo;

    private final BitSet harmless = new BitSet();
    private final Set<Expression> compared = new HashSet<>();

    private PointStatement(SqlSession session, TypedStatement statement) {
        this.session = session;
        this.statement = statement;
        assignedTo = new DataType[statement.parameterCount()];
    }

    /** Within a call. Null if the text is no such statement, or has a fault that its literal form should report. */
    static @Nullable PointStatement of(SqlSession session, LiftedLiterals lifted) {
        TypedStatement statement;
        try {
            statement =
                    new TypedStatement(session, lifted.text(), lifted.types().toArray(new DataType[0]));
        } catch (SengiException unreadable) {
            return null;
        }
        PointStatement point = new PointStatement(session, statement);
        if (!point.qualifies()) return null;
        try {
            statement.settle();
            return statement.isFullyTyped() ? point : null;
        } catch (SengiException e) {
            // A wait for a lock that failed is the statement's failure.
            if (e.sqlState().matches("(42|22|0A).*")) return null;
            throw e;
        }
    }

    private boolean qualifies() {
        Statement written = statement.prepared.statement(0);
        boolean oneRow;
        if (written instanceof Statement.Insert insert) {
            List<List<Expr>> rows = insert.source().bareValues();
            if (rows != null) rows.forEach(row -> row.forEach(this::noteValue));
            oneRow = true;
        } else if (written instanceof Statement.Update update) {
            oneRow = update.from() == null && findsByKey(update.table(), update.where());
            if (oneRow) update.assignments().forEach(assignment -> noteAssigned(update.table(), assignment));
        } else if (written instanceof Statement.Delete delete) {
            oneRow = delete.using() == null && findsByKey(delete.table(), delete.where());
        } else {
            oneRow = written instanceof Select query
                    && query.with() == null
                    && query.from().size() == 1
                    && query.from().get(0) instanceof Select.Table table
                    && findsByKey(table, query.where());
        }
        return oneRow && harmless.cardinality() == statement.parameterCount();
    }

    /** Returns whether it is a parameter, perhaps behind a minus. */
    private boolean noteValue(Expr value) {
        Expr bare = value instanceof Expr.Operator minus
                        && minus.name().equals("-")
                        && minus.operands().size() == 1
                ? minus.operands().get(0)
                : value;
        if (!(bare instanceof Expr.Parameter parameter)) return false;
        harmless.set(parameter.index());
        return true;
    }

    private void noteAssigned(Select.Table target, Statement.Assignment assignment) {
        TableView table = requireNonNull(session.engine().findTable(target.name()));
        int position = table.columnIndex(assignment.column());
        if (assignment.value() instanceof Expr.Parameter parameter && position >= 0) {
            noteValue(parameter);
            assignedTo[parameter.index()] = table.columns().get(position).type();
        } else if (assignment.value() instanceof Expr.Operator sum
                && (sum.name().equals("+") || sum.name().equals("-"))
                && sum.operands().size() == 2
                && sum.operands().get(0) instanceof Expr.Name) {
            noteValue(sum.operands().get(1));
        }
    }

    private boolean findsByKey(Select.Table source, @Nullable Expr where) {
        noteCompared(where);
        TableView table = session.engine().findTable(source.name());
        return table != null
                && table.indexes().stream()
                        .map(IndexView::definition)
                        .anyMatch(index -> index.unique()
                                && index.predicate() == null
                                && index.keys().stream().allMatch(key -> compared.contains(key.expression())));
    }

    private void noteCompared(@Nullable Expr condition) {
        if (!(condition instanceof Expr.Operator operator)) return;
        List<Expr> operands = operator.operands();
        if (operator.name().equals("and")) operands.forEach(this::noteCompared);
        else if (operator.name().equals("=") && operands.get(0) instanceof Expr.Name name && noteValue(operands.get(1)))
            compared.add(IndexKey.of(name.column()).expression());
    }

    boolean isCurrent() {
        return statement.isCurrent();
    }

    /** Null if a literal does not suit its place. The text as it was written then says so, and where. */
    @Nullable
    SimpleQuery with(LiftedLiterals lifted, String text) {
        @Nullable Object[] values = new Object[assignedTo.length];
        try {
            for (int i = 0; i < values.length; i++) {
                Object value = statement.fromText(i, lifted.literals().get(i));
                DataType column = assignedTo[i];
                if (column != null)
                    Values.convert(
                            value,
                            statement.parameterType(i),
                            column,
                            session.engine().timeZone());
                values[i] = value;
            }
        } catch (SengiException unsuited) {
            return null;
        }
        return new SimpleQuery(session, text, statement.prepared, values);
    }
}
