package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * {@code value op any (array)} and {@code value op all (array)}, which are called {@code "op any"} and {@code "op all"}.
 * The operator is compiled once, over a row of its own that holds the value and one element.
 */
public final class Quantified implements Computed.Body {
    private static final String ANY = " any";
    private static final String ALL = " all";
    private static final int FEWEST_TO_HASH = 16;

    /** Stands for an untyped operand while the operator is resolved, and learns its type. */
    private static final class Placeholder implements UntypedScalar {
        private final int position;
        private DataType type = DataType.TEXT;

        Placeholder(int position) {
            this.position = position;
        }

        @Override
        public Scalar as(DataType chosen) {
            type = chosen;
            return Scalars.column(position, chosen);
        }

        @Override
        public DataType type() {
            return DataType.TEXT;
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
            return row[position];
        }

        @Override
        public boolean isImmutable() {
            return true;
        }

        @Override
        public boolean isVolatile() {
            return false;
        }
    }

    /** An array that was searched, with its elements' keys once it has been searched twice. */
    private record Searched(List<?> array, @Nullable Set<@Nullable Object> keys) {}

    private final Scalar value;
    private final Scalar array;
    private final Scalar test;
    private final boolean any;

    /** Set if the answer only depends on whether the array holds the value. */
    private final @Nullable ValueOrder membership;

    private volatile @Nullable Searched last;

    private Quantified(Functions functions, String name, Scalar givenValue, Scalar givenArray) {
        any = name.endsWith(ANY);
        if (!(givenArray instanceof UntypedScalar)
                && SqlTypes.of(givenArray.type()).elementType() == null) {
            throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "op ANY/ALL (array) requires array on right side");
        }
        Scalar left = givenValue instanceof UntypedScalar ? new Placeholder(0) : Scalars.column(0, givenValue.type());
        Scalar right = givenArray instanceof UntypedScalar
                ? new Placeholder(1)
                : Scalars.column(1, ArrayFunctions.elementTypeOf(givenArray).type());
        test = functions.call(operatorOf(name), List.of(left, right));
        if (!test.type().equals(DataType.BOOLEAN))
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE, "op ANY/ALL (array) requires operator to yield boolean");
        value = left instanceof Placeholder open ? ((UntypedScalar) givenValue).as(open.type) : givenValue;
        array = right instanceof Placeholder open
                ? ((UntypedScalar) givenArray)
                        .as(SqlTypes.of(open.type).arrayType().type())
                : givenArray;
        boolean searches = (name.equals("=" + ANY) || name.equals("<>" + ALL)) && test.isImmutable();
        membership = searches
                ? new ValueOrder(
                        value,
                        Scalars.column(1, ArrayFunctions.elementTypeOf(array).type()))
                : null;
    }

    /** The name of the operator's form with {@code any}, or with {@code all}. */
    public static String name(String operator, boolean any) {
        return operator + (any ? ANY : ALL);
    }

    public static boolean isQuantified(String name) {
        return name.endsWith(ANY) || name.endsWith(ALL);
    }

    private static String operatorOf(String name) {
        return name.substring(0, name.length() - ANY.length());
    }

    static Scalar of(Functions functions, String name, Scalar value, Scalar array) {
        Quantified body = new Quantified(functions, name, value, array);
        return Computed.of(
                DataType.BOOLEAN, Volatility.stableIf(!body.test.isImmutable()), List.of(body.value, body.array), body);
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        Object left = value.evaluate(row, context);
        if (!(array.evaluate(row, context) instanceof List<?> elements)) return null;
        if (membership != null && left != null && elements.size() >= FEWEST_TO_HASH) {
            Set<@Nullable Object> keys = keysOf(elements, membership);
            if (keys != null && keys.contains(membership.leftKey(left, ZoneOffset.UTC))) return any;
            if (keys != null) return keys.contains(null) ? null : Boolean.valueOf(!any);
        }
        @Nullable Object[] pair = {left, null};
        boolean unknown = false;
        for (Object element : elements) {
            pair[1] = element;
            Object answer = test.evaluate(pair, context);
            if (answer == null) unknown = true;
            else if (answer.equals(any)) return any;
        }
        return unknown ? null : Boolean.valueOf(!any);
    }

    /** A constant or a parameter is the same object for every row, and only such an array is worth hashing. */
    @SuppressWarnings("ReferenceEquality")
    private @Nullable Set<@Nullable Object> keysOf(List<?> elements, ValueOrder order) {
        Searched seen = last;
        if (seen == null || seen.array != elements) {
            last = new Searched(elements, null);
            return null;
        }
        if (seen.keys != null) return seen.keys;
        Set<@Nullable Object> keys = new HashSet<>();
        for (Object element : elements) keys.add(element == null ? null : order.rightKey(element, ZoneOffset.UTC));
        last = new Searched(elements, keys);
        return keys;
    }
}
