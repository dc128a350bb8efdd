package dev.sengi.expression;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.Jsonb;
import dev.sengi.json.JsonbEdits;
import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCast;
import dev.sengi.type.WholeNumberType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The special forms that make an array, and that read or replace a part of an array or of a {@code jsonb} value.
 *
 * <pre>
 * array                    element, element...
 * [i]                      container, subscript, subscript...
 * [i:j], [i:], [:j], [:]   array, then the bounds that the name has
 * </pre>
 *
 * Each name in brackets also comes with {@code =} after it. That form has one more operand at its end, the new part, and
 * gives the whole container with that part replaced.
 */
public final class Subscripts {
    public static final String CONSTRUCTOR = "array";
    public static final String ELEMENT = "[i]";

    /** {@code array[]}, with which nothing can be done until a cast gives it a type. */
    record Empty() implements Scalar {
        @Override
        public DataType type() {
            throw new SengiException(
                    SqlState.INDETERMINATE_DATATYPE,
                    "cannot determine type of empty array; cast it, as in array[]::integer[]");
        }

        @Override
        public Object evaluate(@Nullable Object[] row, Context context) {
            return ArrayValue.EMPTY;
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

    private Subscripts() {}

    static void declare(Functions functions) {
        functions.specialForm(CONSTRUCTOR, 0, Integer.MAX_VALUE, Subscripts::construct);
        functions.specialForm(ELEMENT, 2, Integer.MAX_VALUE, Subscripts::element);
        functions.specialForm(assigning(ELEMENT), 3, Integer.MAX_VALUE, Subscripts::assignElement);
        for (boolean from : List.of(true, false)) {
            for (boolean to : List.of(true, false)) {
                int operands = 1 + (from ? 1 : 0) + (to ? 1 : 0);
                functions.specialForm(slice(from, to), operands, operands, a -> slice(a, from, to, false));
                functions.specialForm(
                        assigning(slice(from, to)), operands + 1, operands + 1, a -> slice(a, from, to, true));
            }
        }
    }

    /** The name of the slice that has these bounds. */
    public static String slice(boolean from, boolean to) {
        return "[" + (from ? "i" : "") + ":" + (to ? "j" : "") + "]";
    }

    /** The name of the form that replaces what the named one reads. */
    public static String assigning(String name) {
        return name + "=";
    }

    public static boolean isAssigning(String name) {
        return name.endsWith("]=");
    }

    public static boolean isSubscript(String name) {
        return name.startsWith("[");
    }

    /** A form that reads, as SQL, given the SQL of its operands. */
    public static String toSql(String name, List<String> operands) {
        if (name.equals(CONSTRUCTOR)) return "ARRAY[" + String.join(", ", operands) + "]";
        String container = "(" + operands.get(0) + ")[";
        if (name.equals(ELEMENT)) return container + String.join("][", operands.subList(1, operands.size())) + "]";
        return container + (name.contains("i") ? operands.get(1) : "") + ":"
                + (name.contains("j") ? operands.get(operands.size() - 1) : "") + "]";
    }

    private static Scalar construct(List<Scalar> given) {
        if (given.isEmpty()) return new Empty();
        DataType common = Coercions.common(given, "ARRAY");
        SqlType<?> type = SqlTypes.of(common);
        if (type.elementType() != null) throw ArrayValue.moreDimensions();
        List<Scalar> elements =
                given.stream().map(each -> Coercions.convert(each, type)).toList();
        return Computed.of(
                DataType.arrayOf(common),
                elements,
                (row, context) -> ArrayValue.of(Arrays.asList(ArrayFunctions.valuesOf(elements, row, context))));
    }

    private static Scalar element(List<Scalar> given) {
        List<Scalar> operands = withSubscripts(given, given.size());
        boolean json = isJsonb(operands.get(0));
        return Computed.of(json ? DataType.JSONB : operands.get(0).type().elementType(), operands, (row, context) -> {
            @Nullable Object[] values = ArrayFunctions.valuesOf(operands, row, context);
            if (values[0] instanceof Jsonb document)
                return JsonFunctions.valueOf(document.at(Arrays.asList(values).subList(1, values.length)));
            if (!(values[0] instanceof List<?> array) || values.length > 2 || !(values[1] instanceof Integer subscript))
                return null;
            long index = (long) subscript - ArrayValue.lowerBound(array);
            return index >= 0 && index < array.size() ? array.get((int) index) : null;
        });
    }

    private static Scalar assignElement(List<Scalar> given) {
        int last = given.size() - 1;
        List<Scalar> operands = withSubscripts(given, last);
        DataType type = operands.get(0).type();
        boolean json = isJsonb(operands.get(0));
        if (!json && last > 2) throw ArrayValue.moreDimensions();
        operands.add(Scalars.assign(given.get(last), json ? type : type.elementType(), "subscripted"));
        // A null document becomes an array or an object, according to its first subscript.
        boolean byNumber = !(given.get(1) instanceof UntypedScalar)
                && SqlTypes.of(given.get(1).type()) instanceof WholeNumberType;
        Jsonb empty = byNumber ? Jsonb.array(List.of()) : Jsonb.object(List.of());
        return Computed.of(type, operands, (row, context) -> {
            @Nullable Object[] values = ArrayFunctions.valuesOf(operands, row, context);
            List<@Nullable Object> path = Arrays.asList(values).subList(1, last);
            if (path.contains(null)) throw nullSubscript();
            if (json) {
                return JsonbEdits.apply(
                        values[0] instanceof Jsonb old ? old : empty,
                        path,
                        JsonbEdits.Edit.ASSIGN,
                        values[last] instanceof Jsonb part ? part : Jsonb.NULL);
            }
            int subscript = (Integer) requireNonNull(values[1]);
            return replace(orEmpty(values[0]), subscript, subscript, Collections.singletonList(values[last]));
        });
    }

    private static Scalar slice(List<Scalar> given, boolean hasFrom, boolean hasTo, boolean assigns) {
        if (isJsonb(given.get(0)))
            throw new SengiException(SqlState.DATATYPE_MISMATCH, "jsonb subscript does not support slices");
        int end = given.size() - (assigns ? 1 : 0);
        List<Scalar> operands = withSubscripts(given, end);
        DataType type = operands.get(0).type();
        if (assigns) operands.add(Scalars.assign(given.get(end), type, "subscripted"));
        return Computed.of(type, operands, (row, context) -> {
            @Nullable Object[] values = ArrayFunctions.valuesOf(operands, row, context);
            boolean nullBound = Arrays.asList(values).subList(1, end).contains(null);
            if (assigns && nullBound) throw nullSubscript();
            if (assigns ? values[end] == null : nullBound || values[0] == null)
                return assigns ? orEmpty(values[0]) : null;
            List<?> array = orEmpty(values[0]);
            int first = ArrayValue.lowerBound(array);
            int from = hasFrom ? (Integer) requireNonNull(values[1]) : first;
            int to = hasTo ? (Integer) requireNonNull(values[end - 1]) : first + array.size() - 1;
            if (assigns) {
                if (array.isEmpty() && !(hasFrom && hasTo))
                    throw badSubscript("a slice of an empty array needs both bounds");
                return replace(array, from, to, orEmpty(values[end]));
            }
            from = Math.max(from, first);
            to = Math.min(to, first + array.size() - 1);
            return from > to ? ArrayValue.EMPTY : ArrayValue.of(array.subList(from - first, to - first + 1));
        });
    }

    /** Puts the source's first elements at these subscripts, and nulls in any gap before them. */
    private static ArrayValue replace(List<?> array, int from, int to, List<?> source) {
        if (from > to) throw badSubscript("upper bound cannot be less than lower bound");
        if (source.size() <= (long) to - from) throw badSubscript("source array too small");
        if (from < 1 || (array.isEmpty() && from > 1)) throw ArrayValue.otherLowerBound();
        ArrayValue.checkSize(to);
        List<@Nullable Object> elements = new ArrayList<>(array);
        while (elements.size() < to) elements.add(null);
        for (int i = from; i <= to; i++) elements.set(i - 1, source.get(i - from));
        return ArrayValue.of(elements);
    }

    /** The container and its subscripts up to that position: integers for an array, and text for a document. */
    private static List<Scalar> withSubscripts(List<Scalar> given, int end) {
        Scalar container = given.get(0);
        boolean json = isJsonb(container);
        if (!json && SqlTypes.of(container.type()).elementType() == null) {
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "cannot subscript type " + container.type() + " because it does not support subscripting");
        }
        List<Scalar> operands = new ArrayList<>(List.of(container));
        for (Scalar subscript : given.subList(1, end)) {
            SqlType<?> type = SqlTypes.of(subscript.type());
            boolean fits = json
                    ? Casts.isImplicit(type, SqlTypes.TEXT) || Casts.isImplicit(type, SqlTypes.INTEGER)
                    : subscript instanceof UntypedScalar
                            || Casts.exists(type, SqlTypes.INTEGER, TypeCast.Level.ASSIGNMENT);
            if (!fits) {
                throw new SengiException(
                        SqlState.DATATYPE_MISMATCH,
                        json
                                ? "a jsonb subscript must have type integer or text"
                                : "array subscript must have type integer");
            }
            operands.add(Coercions.convert(subscript, json ? SqlTypes.TEXT : SqlTypes.INTEGER));
        }
        return operands;
    }

    private static boolean isJsonb(Scalar container) {
        return container.type().equals(DataType.JSONB);
    }

    private static List<?> orEmpty(@Nullable Object array) {
        return array == null ? ArrayValue.EMPTY : (List<?>) array;
    }

    private static SengiException nullSubscript() {
        return new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "a subscript in an assignment must not be null");
    }

    private static SengiException badSubscript(String message) {
        return new SengiException(SqlState.ARRAY_SUBSCRIPT_ERROR, message);
    }
}
