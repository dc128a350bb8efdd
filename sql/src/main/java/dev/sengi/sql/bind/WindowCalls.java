package dev.sengi.sql.bind;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.WindowFunction;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Window;
import dev.sengi.type.FloatingPointType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The calls over windows of one query level, by their windows' partitions and order. */
public final class WindowCalls {
    /** What the calls that are computed together share. */
    public record Keys(List<Term> partition, List<SortKey> order) {
        public List<Term> terms() {
            return Stream.concat(partition.stream(), order.stream().map(SortKey::value))
                    .toList();
        }
    }

    /** The offset is a bigint, or in a range, what can be added to the order's {@link WindowCalls#rangeType key}. */
    public record Bound(Window.Edge edge, @Nullable Term offset) {}

    public record Frame(Window.Unit unit, Bound start, Bound end, Window.Exclusion exclusion) {
        /** Whether it is found by adding to the order's key. */
        public boolean hasRangeOffset() {
            return unit == Window.Unit.RANGE && (start.offset != null || end.offset != null);
        }
    }

    /** A window function with its arguments converted. */
    public record Builtin(WindowFunction function, List<Scalar> arguments) {}

    /** A call of a window function or else of an aggregate, and the term that reads its result from the layer's row. */
    public record Entry(
            @Nullable Builtin builtin, Aggregates.@Nullable Call aggregate, Frame frame, Term term, int position) {}

    /** The calls over windows with the same keys, whose results go to one slot. */
    public record Layer(Keys keys, int slot, List<Entry> entries) {}

    /** What tells a call from others with the same operands. */
    private record Shape(String function, Keys keys, Frame frame) {
        @Override
        public String toString() {
            return function + " over";
        }
    }

    private final BindContext context;
    private final Map<Keys, Layer> layers = new LinkedHashMap<>();

    WindowCalls(BindContext context) {
        this.context = context;
    }

    public Collection<Layer> layers() {
        return layers.values();
    }

    public boolean isEmpty() {
        return layers.isEmpty();
    }

    /** The type in which offsets are added to a key, where that cannot overflow; null if they cannot be. */
    public static @Nullable DataType rangeType(DataType key) {
        SqlType<?> type = SqlTypes.of(key);
        if (type instanceof FloatingPointType) return DataType.DOUBLE;
        if (type.category() == TypeCategory.NUMBER) return DataType.NUMERIC;
        if (type.equals(SqlTypes.DATE)) return DataType.TIMESTAMP;
        if (type.equals(SqlTypes.TIME)) return DataType.INTERVAL; // It must not wrap at midnight.
        return type.category() == TypeCategory.DATETIME || type.equals(SqlTypes.INTERVAL) ? type.type() : null;
    }

    Term add(WindowFunction function, List<Term> arguments, Keys keys, Frame frame) {
        Builtin builtin = new Builtin(function, function.arguments(Term.scalars(arguments)));
        Shape shape = new Shape(function.name().toLowerCase(Locale.ROOT), keys, frame);
        return add(builtin, null, shape, arguments, function.type(builtin.arguments));
    }

    Term add(Aggregates.Call call, Keys keys, Frame frame) {
        return add(
                null,
                call,
                new Shape(call.shape(), keys, frame),
                call.operands(),
                call.function().type());
    }

    private Term add(
            @Nullable Builtin builtin,
            Aggregates.@Nullable Call aggregate,
            Shape shape,
            List<Term> given,
            DataType type) {
        Layer layer = layers.computeIfAbsent(shape.keys, keys -> new Layer(keys, context.newSlot(), new ArrayList<>()));
        List<Term> operands =
                Stream.concat(given.stream(), shape.keys.terms().stream()).toList();
        int position = layer.entries.size();
        Term term = Term.inSlot(
                Term.Kind.WINDOW_CALL, shape, operands, Leaves.column(layer.slot, position, type), layer.slot);
        layer.entries.add(new Entry(builtin, aggregate, shape.frame, term, position));
        return term;
    }
}
