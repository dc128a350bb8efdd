package dev.sengi.table;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.type.Values;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table's stored generated columns, compiled. Immutable. */
public final class GeneratedColumns {
    /** Immutable expressions never ask. */
    private static final Context NO_CONTEXT = () -> Instant.EPOCH;

    private final List<Generated> generated = new ArrayList<>();

    private record Generated(int position, Column column, Scalar value, BitSet inputs) {
        @Nullable
        Object of(@Nullable Object[] row) {
            Object computed = value.evaluate(row, NO_CONTEXT);
            return computed == null ? null : Values.fit(column, computed);
        }
    }

    GeneratedColumns(List<Column> columns) {
        for (int position = 0; position < columns.size(); position++) {
            Column column = columns.get(position);
            Expression expression = column.generation();
            if (expression == null) continue;
            Set<String> names = Expressions.columnsOf(expression);
            BitSet inputs = new BitSet();
            for (int i = 0; i < columns.size(); i++)
                inputs.set(i, names.contains(columns.get(i).name()));
            generated.add(
                    new Generated(position, column, Expressions.compileAssigned(expression, columns, column), inputs));
        }
    }

    /** Refuses, with 42P17, an expression that would not always give a row the same value. */
    public static void check(List<Column> columns) {
        for (Generated each : new GeneratedColumns(columns).generated) {
            String name = each.column.name();
            if (each.inputs.stream().anyMatch(input -> columns.get(input).generation() != null))
                throw new SengiException(
                        SqlState.INVALID_OBJECT_DEFINITION,
                        "the expression of \"" + name
                                + "\" cannot use a generated column; repeat that column's expression");
            if (!each.value.isImmutable())
                throw new SengiException(
                        SqlState.INVALID_OBJECT_DEFINITION,
                        "the generation expression of \"" + name
                                + "\" is not immutable: it may give another answer for the same row");
        }
    }

    public boolean isEmpty() {
        return generated.isEmpty();
    }

    /** Adds the generated columns, and those that they read. */
    void addColumnsTo(BitSet columns) {
        for (Generated each : generated) {
            columns.set(each.position);
            columns.or(each.inputs);
        }
    }

    /** Here and below, the row's inspected values must be loaded. */
    public void computeAll(@Nullable Object[] row) {
        for (Generated each : generated) row[each.position] = each.of(row);
    }

    /** Computes anew those that read a changed column, and returns the positions of those that differ. */
    public BitSet recompute(@Nullable Object[] row, BitSet changed) {
        BitSet different = new BitSet();
        for (Generated each : generated) {
            if (!each.inputs.intersects(changed)) continue;
            Object value = each.of(row);
            different.set(each.position, !Objects.deepEquals(row[each.position], value));
            row[each.position] = value;
        }
        return different;
    }

    /** The name of a column that does not hold what its expression gives, if there is one. */
    public @Nullable String firstStale(@Nullable Object[] row) {
        for (Generated each : generated) {
            if (!Objects.deepEquals(row[each.position], each.of(row))) return each.column.name();
        }
        return null;
    }
}
