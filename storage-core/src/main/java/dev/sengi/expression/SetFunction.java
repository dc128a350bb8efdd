package dev.sengi.expression;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.DataType;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call whose result is read as rows. */
public record SetFunction(List<Output> columns, Body body) {
    /** A column of the rows. An only one may have no name, and then takes that of the function or its alias. */
    public record Output(@Nullable String name, DataType type) {}

    /** Evaluates the arguments, and gives the rows, each a new array, as they are asked for. */
    @FunctionalInterface
    public interface Body {
        Iterator<@Nullable Object[]> rows(@Nullable Object[] frame, Context context);
    }

    /** The call of a set-returning function. */
    public static SetFunction of(ResolvedCall call) {
        List<Output> named = call.signature().implementation() instanceof Signature.TableGenerator table
                ? table.columns()
                : List.of();
        return new SetFunction(named.isEmpty() ? List.of(new Output(null, call.type())) : named, (frame, context) -> {
            Iterator<? extends @Nullable Object> values = call.open(frame, context);
            return new Iterator<@Nullable Object[]>() {
                @Override
                public boolean hasNext() {
                    return values.hasNext();
                }

                @Override
                public @Nullable Object[] next() {
                    Object value = values.next();
                    return named.size() > 1 ? (Object[]) requireNonNull(value) : new @Nullable Object[] {value};
                }
            };
        });
    }

    /** An ordinary expression as an item of {@code from}: one row. */
    public static SetFunction ofOneRow(Scalar value) {
        return new SetFunction(List.of(new Output(null, value.type())), (frame, context) -> {
            @Nullable Object[] row = {value.evaluate(frame, context)};
            return Collections.<@Nullable Object[]>singletonList(row).iterator();
        });
    }
}
