package dev.sengi.sql.bind;

import dev.sengi.expression.Context;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.type.RecordFields;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A stored function with the types that it has in one call.
 *
 * @param parameterTypes those of all its parameters, in order
 * @param result a record with its fields, if they are known
 */
public record RoutineCall(StoredRoutine routine, List<DataType> parameterTypes, DataType result) {
    /** What runs such calls in a session. */
    public interface Runner {
        Body bodyOf(RoutineCall call);
    }

    /** The arguments are for the function's {@linkplain RoutineDefinition#arguments parameters that take them}. */
    public interface Body {
        @Nullable
        Object value(@Nullable Object[] arguments, Context caller);

        /** Each row has the result's fields, or else just the result. */
        Iterator<@Nullable Object[]> rows(@Nullable Object[] arguments, Context caller);
    }

    /**
     * The value of an {@link Expr.ProcedureCall}. The procedure runs once that statement has ended, so that it may commit.
     *
     * @param places for each argument as it was written, its parameter
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Invocation(RoutineCall call, @Nullable Object[] arguments, List<Integer> places) {}

    public @Nullable RecordFields fields() {
        return result.detail() instanceof RecordFields fields ? fields : null;
    }

    /** The function gives what each of the routine's types stands for. */
    public static RoutineCall of(StoredRoutine routine, Function<RoutineType, DataType> types) {
        RoutineDefinition definition = routine.definition();
        List<DataType> parameters = definition.parameters().stream()
                .map(each -> types.apply(each.type()))
                .toList();
        List<RoutineDefinition.Parameter> outputs = definition.outputs();
        if (outputs.size() < (definition.procedure() ? 1 : 2))
            return new RoutineCall(routine, parameters, types.apply(definition.result()));
        List<Column> columns = new ArrayList<>();
        for (RoutineDefinition.Parameter each : outputs)
            columns.add(Column.of(
                    each.name().isEmpty() ? "column" + (columns.size() + 1) : each.name(), types.apply(each.type())));
        return new RoutineCall(routine, parameters, RoutineType.recordOf(columns));
    }
}
