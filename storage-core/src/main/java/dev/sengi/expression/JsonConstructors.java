package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static dev.sengi.expression.PseudoType.ANY_ARRAY;
import static dev.sengi.expression.PseudoType.ANY_ELEMENT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.JSON;
import static dev.sengi.type.SqlTypes.JSONB;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that make JSON from SQL values. */
final class JsonConstructors {
    private static final SqlType<?> TEXTS = TEXT.arrayType();

    private JsonConstructors() {}

    static void declare(Functions functions) {
        functions.stable("to_json", ANY_ELEMENT).builds(JSON, JsonConstructors::convert);
        functions.stable("to_jsonb", ANY_ELEMENT).builds(JSONB, JsonConstructors::convert);
        functions.stable("row_to_json", SqlTypes.RECORD).builds(JSON, JsonConstructors::convert);
        functions.stable("row_to_json", SqlTypes.RECORD, BOOLEAN).builds(JSON, JsonConstructors::convert);
        functions.stable("array_to_json", ANY_ARRAY).builds(JSON, JsonConstructors::convert);
        functions.stable("array_to_json", ANY_ARRAY, BOOLEAN).builds(JSON, JsonConstructors::convert);
        for (SqlType<?> json : List.of(JSON, JSONB)) {
            String prefix = json.sqlName() + "_";
            for (boolean object : List.of(false, true)) {
                String name = prefix + (object ? "build_object" : "build_array");
                functions.stable(name).builds(json, call -> build(call, object));
                functions.stable(name, ANY).variadic().builds(json, call -> build(call, object));
            }
            functions.immutable(prefix + "object", TEXTS).returns(json, (List<?> pairs) -> fromPairs(json, pairs));
            functions
                    .immutable(prefix + "object", TEXTS, TEXTS)
                    .returns(json, (List<?> keys, List<?> values) -> fromLists(json, keys, values));
        }
    }

    private static Scalar convert(ResolvedCall call) {
        SqlType<?> type = SqlTypes.of(call.arguments().get(0).type());
        return Computed.of(call.type(), Volatility.STABLE, call.arguments(), (row, context) -> {
            Object[] values = call.valuesUnlessNull(row, context);
            if (values == null) return null;
            if (call.type().equals(DataType.JSONB)) return ToJson.jsonb(type, values[0], context.timeZone());
            boolean pretty = values.length > 1 && (Boolean) values[1];
            return ToJson.append(type, values[0], pretty ? ",\n " : ",", context.timeZone(), new StringBuilder())
                    .toString();
        });
    }

    private static Scalar build(ResolvedCall call, boolean object) {
        List<SqlType<Object>> types = call.arguments().stream()
                .map(argument -> SqlTypes.of(argument.type()).erased())
                .toList();
        return Computed.of(call.type(), Volatility.STABLE, call.arguments(), (row, context) -> {
            if (object && types.size() % 2 != 0)
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE, "argument list must have even number of elements");
            @Nullable Object[] values = ArrayFunctions.valuesOf(call.arguments(), row, context);
            ZoneId zone = context.timeZone();
            JsonBuilder builder = new JsonBuilder(call.type(), object);
            for (int i = 0; i < values.length; i += object ? 2 : 1) {
                Object value = values[i];
                if (!object) builder.add(types.get(i), value, ", ", zone);
                else if (value == null) throw nullKey(SqlState.INVALID_PARAMETER_VALUE);
                else builder.put(ToJson.key(types.get(i), value, zone), types.get(i + 1), values[i + 1], zone);
            }
            return builder.build("");
        });
    }

    private static Object fromPairs(SqlType<?> json, List<?> pairs) {
        List<@Nullable Object> keys = new ArrayList<>();
        List<@Nullable Object> values = new ArrayList<>();
        for (int i = 0; i < pairs.size(); i++) (i % 2 == 0 ? keys : values).add(pairs.get(i));
        return fromLists(json, keys, values);
    }

    private static Object fromLists(SqlType<?> json, List<?> keys, List<?> values) {
        if (keys.size() != values.size())
            throw new SengiException(SqlState.ARRAY_SUBSCRIPT_ERROR, "an object needs as many values as keys");
        JsonBuilder builder = new JsonBuilder(json.type(), true);
        for (int i = 0; i < keys.size(); i++) {
            if (!(keys.get(i) instanceof String key)) throw nullKey(SqlState.NULL_VALUE_NOT_ALLOWED);
            builder.put(key, TEXT, values.get(i), ZoneOffset.UTC);
        }
        return builder.build("");
    }

    static SengiException nullKey(String state) {
        return new SengiException(state, "null value not allowed for object key");
    }
}
