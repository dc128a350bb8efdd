package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.RowQueue;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one call returns: a value, or the rows of a set, which are all gathered before the first is read. */
final class CallResult {
    @Nullable
    Object value;

    private final Activation call;
    private final CompiledRoutine routine;
    private @Nullable RowQueue rows;

    CallResult(Activation call) {
        this.call = call;
        routine = call.routine;
    }

    /** Each has the result's fields, or else just the result. */
    RowQueue rows() {
        if (rows == null) rows = new RowQueue(call.session.host.settings().workBytes());
        return rows;
    }

    void discard() {
        if (rows != null) rows.close();
    }

    /** A {@code return}. */
    void give(@Nullable SqlFragment expression) {
        if (expression == null) value = routine.definition.returnsSet() ? null : outputs();
        else if (routine.isTrigger) value = call.evaluate(expression);
        else value = evaluate(expression);
    }

    /** For a body that ends without a {@code return}. */
    void reachEnd() {
        if (routine.definition.isSql()) return;
        if (routine.outputs.length == 0
                && !routine.definition.returnsSet()
                && !routine.result.equals(SqlTypes.VOID.type()))
            throw new SengiException(ErrorConditions.NO_RETURN, "control reached end of function without RETURN");
        give(null);
    }

    /** A {@code return next}. */
    void add(@Nullable SqlFragment expression) {
        addValue(expression == null ? outputs() : evaluate(expression));
    }

    private void addValue(@Nullable Object item) {
        if (!(routine.result.detail() instanceof RecordFields fields)) rows().add(new @Nullable Object[] {item});
        else
            rows().add(
                            item instanceof RecordValue record
                                    ? record.values().toArray()
                                    : new Object[fields.types().size()]);
    }

    /** A {@code return query}. Returns how many rows it gave. */
    long addAll(PlStep.Source query) {
        long count = call.run(query, Long.MAX_VALUE, row -> {
            RecordFields columns = requireNonNull(call.lastColumns);
            if (routine.result.equals(DataType.RECORD))
                addValue(new RecordValue(columns, Arrays.<@Nullable Object>asList(row)));
            else rows().add(row);
        });
        RecordFields columns = call.lastColumns;
        if (columns == null)
            throw new SengiException(SqlState.SYNTAX_ERROR, "RETURN QUERY needs a statement that returns rows");
        if (!routine.result.equals(DataType.RECORD))
            SqlResults.checkSame(
                    columns,
                    routine.result.detail() instanceof RecordFields fields ? fields.types() : List.of(routine.result),
                    "structure of query does not match function result type");
        return count;
    }

    /** Runs the last statement of a function in SQL. */
    void conclude(SqlFragment fragment) {
        CompiledSql sql = call.acquire(fragment);
        try {
            RecordFields columns = SqlResults.checkFinal(sql, routine.result);
            boolean whole = SqlResults.isWhole(columns, routine.result);
            boolean set = routine.definition.returnsSet();
            call.run(sql, call.locals, set ? Long.MAX_VALUE : 1, row -> {
                ValueCasts casts = call.session.casts;
                Object item = whole
                        ? casts.convert(row[0], columns.types().get(0), routine.result)
                        : shaped(new RecordValue(columns, Arrays.<@Nullable Object>asList(row)));
                if (set) addValue(item);
                else value = item;
            });
        } finally {
            call.release(fragment, sql);
        }
    }

    private RecordValue shaped(RecordValue record) {
        return routine.result.detail() instanceof RecordFields fields
                ? call.session.casts.reshape(record, fields)
                : record;
    }

    private @Nullable Object evaluate(SqlFragment expression) {
        Object given = call.evaluate(expression);
        if (!(given instanceof RecordValue record) || !(routine.result.detail() instanceof RecordFields fields))
            return call.session.casts.convert(given, call.lastType, routine.result);
        SqlResults.checkSame(
                record.fields(), fields.types(), "returned record type does not match expected record type");
        return shaped(record);
    }

    private @Nullable Object outputs() {
        int[] slots = routine.outputs;
        if (slots.length == 0) return "";
        if (slots.length == 1 && !routine.definition.procedure()) return call.locals.values[slots[0]];
        List<@Nullable Object> values = new ArrayList<>(slots.length);
        for (int slot : slots) values.add(call.locals.values[slot]);
        return new RecordValue((RecordFields) requireNonNull(routine.result.detail()), values);
    }
}
