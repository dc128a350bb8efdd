package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.expression.ZonedDate;
import dev.sengi.schema.DataType;
import dev.sengi.type.BpcharType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The leaves of expressions: what they read from the frame and from the parameters. Either may hold a
 * {@link StreamedValue}, which a leaf loads unless it was asked for as {@link #carried}.
 */
public final class Leaves {
    private Leaves() {}

    /** A value of the row in a slot; null if the slot is empty. */
    public static Scalar column(int slot, int index, DataType type) {
        return new ColumnValue(slot, index, type);
    }

    /** True if the slot has a row, and null if it is empty. */
    public static Scalar presence(int slot) {
        return new Presence(slot, DataType.BOOLEAN);
    }

    /** A parameter whose values are of the given type, or with no type, are text to be read as whatever it meets. */
    public static Scalar parameter(int index, @Nullable DataType type, Consumer<DataType> onTyping) {
        if (type == null) return new UntypedParameter(index, onTyping);
        return type.equals(DataType.DATE) ? new DateParameter(index, type) : new Parameter(index, type, false);
    }

    /** Several values as one, which only {@link #unpacked} can read. */
    public static Scalar packed(List<Scalar> values) {
        return new Packed(values, DataType.TEXT);
    }

    /** One of the values that were {@link #packed}; null if the whole is. */
    public static Scalar unpacked(Scalar packed, int index, DataType type) {
        return new Unpacked(packed, index, type);
    }

    /** The same value for ever, which need not be one of SQL's. */
    public static Scalar fixed(Object value, DataType type) {
        return new Fixed(value, type);
    }

    /**
     * For a value that is only moved into a row, or tested for null. If the expression is a bare column or parameter,
     * the result leaves a streamed value as it is.
     */
    public static Scalar carried(Scalar expression) {
        return carried(expression, expression);
    }

    /** As {@link #carried(Scalar)}, where any value that is not streamed is given by {@code converted}. */
    public static Scalar carried(Scalar expression, Scalar converted) {
        Class<?> valueClass = expression.type().kind().valueClass();
        boolean mayStream = (valueClass == String.class || valueClass == byte[].class)
                && valueClass == converted.type().kind().valueClass()
                // A cast from character drops the padding.
                && (!(SqlTypes.of(expression.type()) instanceof BpcharType) || Objects.equals(converted, expression));
        if (mayStream && expression instanceof UntypedParameter untyped && !Objects.equals(converted, expression))
            return new CarriedValue(new Parameter(untyped.index(), DataType.TEXT, false), converted, converted.type());
        return mayStream && expression instanceof Holder holder
                ? new CarriedValue(holder, Objects.equals(converted, expression) ? null : converted, converted.type())
                : converted;
    }

    static Scalar[] carried(List<Scalar> expressions) {
        return expressions.stream().map(Leaves::carried).toArray(Scalar[]::new);
    }

    /** A leaf that holds still for a statement, but cannot be folded into a constant. */
    public interface Stable extends Scalar {
        @Override
        default boolean isImmutable() {
            return false;
        }

        @Override
        default boolean isVolatile() {
            return false;
        }
    }

    /** A leaf that stands for an expression which is planned after those around it. */
    public interface StandIn extends Stable {
        Scalar subplan();
    }

    /** A leaf that reads no row. */
    interface Given extends Stable {}

    /** A leaf whose value may be streamed. */
    interface Holder extends Stable {
        @Nullable
        Object held(@Nullable Object[] frame, Context context);
    }

    private static @Nullable Object whole(@Nullable Object value, Context context) {
        return value instanceof StreamedValue streamed ? ((Execution) context).load(streamed) : value;
    }

    record CarriedValue(Holder leaf, @Nullable Scalar converted, DataType type) implements Stable {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            Object value = leaf.held(frame, context);
            return converted == null || value instanceof StreamedValue ? value : converted.evaluate(frame, context);
        }
    }

    record ColumnValue(int slot, int index, DataType type) implements Holder {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            return whole(held(frame, context), context);
        }

        @Override
        public @Nullable Object held(@Nullable Object[] frame, Context context) {
            return frame[slot] instanceof Object[] row ? row[index] : null;
        }
    }

    record Presence(int slot, DataType type) implements Stable {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            return frame[slot] == null ? null : Boolean.TRUE;
        }
    }

    private record Packed(List<Scalar> values, DataType type) implements Stable {
        @Override
        public Object evaluate(@Nullable Object[] frame, Context context) {
            return ((Execution) context).values(values.toArray(Scalar[]::new));
        }
    }

    private record Unpacked(Scalar packed, int index, DataType type) implements Stable {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            return packed.evaluate(frame, context) instanceof Object[] values ? values[index] : null;
        }
    }

    private record Fixed(Object value, DataType type) implements Stable {
        @Override
        public Object evaluate(@Nullable Object[] frame, Context context) {
            return value;
        }
    }

    private record Parameter(int index, DataType type, boolean fromText) implements Holder, Given {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            return whole(held(frame, context), context);
        }

        @Override
        public @Nullable Object held(@Nullable Object[] frame, Context context) {
            Object typed = fromText ? ((Execution) context).parameterAs(index, type) : null;
            if (typed != null) return typed;
            Object value = ((Execution) context).parameter(index);
            if (!fromText || value == null) return value;
            return Values.parse(
                    type, (String) requireNonNull(whole(value, context)), context.timeZone(), context::transactionTime);
        }
    }

    private record DateParameter(int index, DataType type) implements Given, ZonedDate.Leaf {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            Object value = ((Execution) context).parameter(index);
            return value instanceof ZonedDate zoned ? zoned.date() : value;
        }

        @Override
        public Scalar start() {
            return new StartOfDate(index, DataType.TIMESTAMPTZ);
        }
    }

    private record StartOfDate(int index, DataType type) implements Given {
        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            Object value = ((Execution) context).parameter(index);
            return value == null
                    ? null
                    : Values.convert(
                            value instanceof ZonedDate zoned ? zoned.start() : value, type, context.timeZone());
        }
    }

    private record UntypedParameter(int index, Consumer<DataType> onTyping) implements Given, UntypedScalar {
        @Override
        public DataType type() {
            return DataType.TEXT;
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            return whole(((Execution) context).parameter(index), context);
        }

        @Override
        public void readAs(DataType type) {
            onTyping.accept(type);
        }

        @Override
        public Scalar as(DataType type) {
            readAs(type);
            return new Parameter(index, type, true);
        }
    }
}
