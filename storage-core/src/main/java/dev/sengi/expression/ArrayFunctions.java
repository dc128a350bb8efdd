package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY_ARRAY;
import static dev.sengi.expression.PseudoType.ANY_COMPATIBLE;
import static dev.sengi.expression.PseudoType.ANY_COMPATIBLE_ARRAY;
import static dev.sengi.expression.PseudoType.ANY_ELEMENT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;
import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Texts;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operators and functions of arrays. */
final class ArrayFunctions {
    private static final SqlType<?> INTEGERS = INTEGER.arrayType();
    private static final SqlType<?> TEXTS = TEXT.arrayType();

    /** A body that is given the type of its first argument's elements, and nulls too. */
    @FunctionalInterface
    private interface ElementBody {
        @Nullable
        Object apply(SqlType<Object> type, @Nullable Object[] arguments, Context context);
    }

    private ArrayFunctions() {}

    static void declare(Functions functions) {
        declareBounds(functions);
        declareJoins(functions);
        declareSearches(functions);
        declareText(functions);
        functions
                .immutable("array_fill", ANY_ELEMENT, INTEGERS)
                .computesWithNulls(ANY_ARRAY, (a, context) -> fill(a[0], a[1], List.of(1)));
        functions
                .immutable("array_fill", ANY_ELEMENT, INTEGERS, INTEGERS)
                .computesWithNulls(ANY_ARRAY, (a, context) -> fill(a[0], a[1], a[2]));
        functions.immutable("trim_array", ANY_ARRAY, INTEGER).returns(ANY_ARRAY, ArrayFunctions::trim);
        functions.immutable("unnest", ANY_ARRAY).generates(ANY_ELEMENT, (a, context) -> ((List<?>) a[0]).iterator());
        functions
                .immutable("generate_subscripts", ANY_ARRAY, INTEGER)
                .generates(INTEGER, (a, context) -> subscripts((List<?>) a[0], (Integer) a[1], false));
        functions
                .immutable("generate_subscripts", ANY_ARRAY, INTEGER, BOOLEAN)
                .generates(INTEGER, (a, context) -> subscripts((List<?>) a[0], (Integer) a[1], (Boolean) a[2]));
        AggregateFunctions.declareExtremes(functions, ANY_ARRAY);
    }

    private static void declareBounds(Functions functions) {
        functions.immutable("cardinality", ANY_ARRAY).returns(INTEGER, (List<?> array) -> array.size());
        functions
                .immutable("array_ndims", ANY_ARRAY)
                .computes(INTEGER, (a, context) -> ((List<?>) a[0]).isEmpty() ? null : 1);
        functions.immutable("array_dims", ANY_ARRAY).computes(TEXT, (a, context) -> {
            List<?> array = (List<?>) a[0];
            return array.isEmpty() ? null : "[" + ArrayValue.lowerBound(array) + ":" + upperBound(array) + "]";
        });
        Map<String, Function<List<?>, Integer>> measures = Map.of(
                "array_length",
                List::size,
                "array_lower",
                ArrayValue::lowerBound,
                "array_upper",
                ArrayFunctions::upperBound);
        measures.forEach((name, measure) -> functions
                .immutable(name, ANY_ARRAY, INTEGER)
                .computes(
                        INTEGER,
                        (a, context) ->
                                ((List<?>) a[0]).isEmpty() || !a[1].equals(1) ? null : measure.apply((List<?>) a[0])));
    }

    private static void declareJoins(Functions functions) {
        for (String name : List.of("||", "array_cat")) {
            functions
                    .immutable(name, ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE_ARRAY)
                    .computesWithNulls(
                            ANY_COMPATIBLE_ARRAY,
                            (a, context) -> a[0] == null
                                    ? a[1]
                                    : a[1] == null ? a[0] : join(a[0], a[1], ((List<?>) a[0]).isEmpty() ? a[1] : a[0]));
        }
        for (String name : List.of("||", "array_append")) {
            functions
                    .immutable(name, ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE)
                    .computesWithNulls(
                            ANY_COMPATIBLE_ARRAY, (a, context) -> join(a[0], Collections.singletonList(a[1]), a[0]));
        }
        for (String name : List.of("||", "array_prepend")) {
            functions
                    .immutable(name, ANY_COMPATIBLE, ANY_COMPATIBLE_ARRAY)
                    .computesWithNulls(
                            ANY_COMPATIBLE_ARRAY, (a, context) -> join(Collections.singletonList(a[0]), a[1], a[1]));
        }
    }

    private static void declareSearches(Functions functions) {
        comparing(
                functions.immutable("@>", ANY_ARRAY, ANY_ARRAY),
                BOOLEAN,
                (type, a, context) -> holds(type, a[0], a[1], true));
        comparing(
                functions.immutable("<@", ANY_ARRAY, ANY_ARRAY),
                BOOLEAN,
                (type, a, context) -> holds(type, a[1], a[0], true));
        comparing(
                functions.immutable("&&", ANY_ARRAY, ANY_ARRAY),
                BOOLEAN,
                (type, a, context) -> holds(type, a[0], a[1], false));
        comparing(
                functions.immutable("array_position", ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE),
                INTEGER,
                (type, a, context) -> position(type, a[0], a[1], 0));
        comparing(
                functions.immutable("array_position", ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE, INTEGER),
                INTEGER,
                (type, a, context) -> position(type, a[0], a[1], a[2]));
        comparing(
                functions.immutable("array_positions", ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE),
                INTEGERS,
                (type, a, context) -> a[0] instanceof List<?> array
                        ? ArrayValue.of(positions(type, array, a[1]).boxed().toList())
                        : null);
        comparing(
                functions.immutable("array_remove", ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE),
                ANY_COMPATIBLE_ARRAY,
                (type, a, context) -> a[0] instanceof List<?> array
                        ? ArrayValue.from(
                                ArrayValue.lowerBound(array),
                                array.stream()
                                        .filter(each -> !same(type, each, a[1]))
                                        .toList())
                        : null);
        comparing(
                functions.immutable("array_replace", ANY_COMPATIBLE_ARRAY, ANY_COMPATIBLE, ANY_COMPATIBLE),
                ANY_COMPATIBLE_ARRAY,
                (type, a, context) -> {
                    if (!(a[0] instanceof List<?> array)) return null;
                    List<@Nullable Object> replaced = new ArrayList<>();
                    for (Object each : array) replaced.add(same(type, each, a[1]) ? a[2] : each);
                    return ArrayValue.from(ArrayValue.lowerBound(array), replaced);
                });
    }

    private static void declareText(Functions functions) {
        Signature.NullTakingGenerator parts = (a, context) -> Objects.requireNonNullElse(
                        split(a[0], a[1], a.length > 2 ? a[2] : null), ArrayValue.EMPTY)
                .iterator();
        functions.immutable("string_to_table", TEXT, TEXT).generates(TEXT, parts);
        functions.immutable("string_to_table", TEXT, TEXT, TEXT).generates(TEXT, parts);
        ElementBody joined = (type, a, context) -> a[0] instanceof List<?> array && a[1] instanceof String separator
                ? toText(type, array, separator, a.length > 2 ? (String) a[2] : null, context.timeZone())
                : null;
        functions.stable("array_to_string", ANY_ARRAY, TEXT).builds(TEXT, call -> build(call, joined));
        functions.stable("array_to_string", ANY_ARRAY, TEXT, TEXT).builds(TEXT, call -> build(call, joined));
        functions
                .immutable("string_to_array", TEXT, TEXT)
                .computesWithNulls(TEXTS, (a, context) -> split(a[0], a[1], null));
        functions
                .immutable("string_to_array", TEXT, TEXT, TEXT)
                .computesWithNulls(TEXTS, (a, context) -> split(a[0], a[1], a[2]));
    }

    private static void comparing(FunctionDeclaration declaration, DeclaredType result, ElementBody body) {
        declaration.builds(result, call -> {
            SqlType<Object> type = elementTypeOf(call.arguments().get(0));
            if (type.isOrdered()) return build(call, body);
            throw new SengiException(
                    SqlState.UNDEFINED_FUNCTION, "could not identify an equality operator for type " + type);
        });
    }

    private static Scalar build(ResolvedCall call, ElementBody body) {
        SqlType<Object> type = elementTypeOf(call.arguments().get(0));
        return Computed.of(
                call.type(),
                call.signature().volatility(),
                call.arguments(),
                (row, context) -> body.apply(type, valuesOf(call.arguments(), row, context), context));
    }

    static @Nullable Object[] valuesOf(List<Scalar> operands, @Nullable Object[] row, Context context) {
        @Nullable Object[] values = new Object[operands.size()];
        for (int i = 0; i < values.length; i++) values[i] = operands.get(i).evaluate(row, context);
        return values;
    }

    static SqlType<Object> elementTypeOf(Scalar array) {
        return requireNonNull(SqlTypes.of(array.type()).elementType()).erased();
    }

    private static int upperBound(List<?> array) {
        return ArrayValue.lowerBound(array) + array.size() - 1;
    }

    /** A null counts as an empty array. The result begins at the subscript at which {@code model} does. */
    private static ArrayValue join(@Nullable Object left, @Nullable Object right, @Nullable Object model) {
        List<@Nullable Object> all = new ArrayList<>();
        if (left != null) all.addAll((List<?>) left);
        if (right != null) all.addAll((List<?>) right);
        return ArrayValue.from(model == null ? 1 : ArrayValue.lowerBound((List<?>) model), all);
    }

    /** Whether the whole holds all of the part's elements, or any of them. A null element matches nothing. */
    private static @Nullable Boolean holds(
            SqlType<Object> type, @Nullable Object whole, @Nullable Object part, boolean all) {
        if (whole == null || part == null) return null;
        Set<Object> keys = keysOf(type, (List<?>) whole);
        for (Object sought : (List<?>) part) {
            if ((sought != null && keys.contains(type.hashKey(sought, ZoneOffset.UTC))) != all) return !all;
        }
        return all;
    }

    private static Set<Object> keysOf(SqlType<Object> type, List<?> array) {
        Set<Object> keys = new HashSet<>();
        for (Object element : array) {
            if (element != null) keys.add(type.hashKey(element, ZoneOffset.UTC));
        }
        return keys;
    }

    private static boolean same(SqlType<Object> type, @Nullable Object a, @Nullable Object b) {
        return (a == null || b == null) ? a == null && b == null : type.compare(a, b) == 0;
    }

    private static IntStream positions(SqlType<Object> type, List<?> array, @Nullable Object sought) {
        return IntStream.range(0, array.size())
                .filter(i -> same(type, array.get(i), sought))
                .map(i -> i + ArrayValue.lowerBound(array));
    }

    private static @Nullable Integer position(
            SqlType<Object> type, @Nullable Object given, @Nullable Object sought, @Nullable Object start) {
        if (!(given instanceof List<?> array) || array.isEmpty()) return null;
        if (sought == null && array.stream().noneMatch(Objects::isNull)) return null;
        if (!(start instanceof Integer first))
            throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "initial position must not be null");
        return positions(type, array, sought)
                .filter(at -> at >= first)
                .boxed()
                .findFirst()
                .orElse(null);
    }

    private static ArrayValue fill(@Nullable Object value, @Nullable Object sizes, @Nullable Object lowerBounds) {
        if (!(sizes instanceof List<?> dimensions)
                || !(lowerBounds instanceof List<?> bounds)
                || Stream.concat(dimensions.stream(), bounds.stream()).anyMatch(Objects::isNull)) {
            throw new SengiException(
                    SqlState.NULL_VALUE_NOT_ALLOWED, "the dimensions and lower bounds of an array cannot be null");
        }
        if (dimensions.size() > 1) throw ArrayValue.moreDimensions();
        if (!bounds.equals(List.of(1))) throw ArrayValue.otherLowerBound();
        int size = dimensions.isEmpty() ? 0 : (Integer) dimensions.get(0);
        ArrayValue.checkSize(Integer.toUnsignedLong(size));
        return ArrayValue.of(Collections.nCopies(size, value));
    }

    private static ArrayValue trim(List<?> array, Integer count) {
        if (count >= 0 && count <= array.size()) return ArrayValue.of(array.subList(0, array.size() - count));
        throw new SengiException(
                SqlState.ARRAY_SUBSCRIPT_ERROR, "number of elements to trim must be between 0 and " + array.size());
    }

    private static Iterator<Integer> subscripts(List<?> array, int dimension, boolean reversed) {
        return IntStream.range(0, dimension == 1 ? array.size() : 0)
                .map(i -> reversed ? upperBound(array) - i : ArrayValue.lowerBound(array) + i)
                .iterator();
    }

    private static String toText(
            SqlType<Object> type, List<?> array, String separator, @Nullable String forNull, ZoneId zone) {
        List<String> parts = new ArrayList<>();
        long length = 0;
        for (Object element : array) {
            String part = element == null ? forNull : type.format(element, zone);
            if (part == null) continue;
            parts.add(part);
            length += (long) part.length() + separator.length();
        }
        return Texts.build(length, () -> String.join(separator, parts));
    }

    /** A null separator parts every character from the next, and an empty one parts nothing. */
    private static @Nullable ArrayValue split(
            @Nullable Object given, @Nullable Object between, @Nullable Object forNull) {
        if (!(given instanceof String text)) return null;
        if (text.isEmpty()) return ArrayValue.EMPTY;
        String separator = (String) between;
        List<@Nullable String> parts = new ArrayList<>();
        for (int start = 0, end = -1; end < text.length(); start = end + (separator == null ? 0 : separator.length())) {
            end = separator == null
                    ? text.offsetByCodePoints(start, 1)
                    : separator.isEmpty() ? -1 : text.indexOf(separator, start);
            if (end < 0) end = text.length();
            String part = text.substring(start, end);
            parts.add(part.equals(forNull) ? null : part);
            ArrayValue.checkSize(parts.size());
        }
        return ArrayValue.of(parts);
    }
}
