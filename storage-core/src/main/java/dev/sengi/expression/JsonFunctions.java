package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.JSON;
import static dev.sengi.type.SqlTypes.JSONB;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode;
import dev.sengi.json.JsonNode.Shape;
import dev.sengi.json.JsonPrinter;
import dev.sengi.json.JsonText;
import dev.sengi.json.Jsonb;
import dev.sengi.json.JsonbEdits;
import dev.sengi.json.JsonbEdits.Edit;
import dev.sengi.schema.DataType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The operators and functions that read {@code json} and {@code jsonb}, and those that change {@code jsonb}. */
final class JsonFunctions {
    private static final SqlType<?> TEXTS = TEXT.arrayType();

    private JsonFunctions() {}

    static void declare(Functions functions) {
        declareReaders(functions, JSON);
        declareReaders(functions, JSONB);
        declareTests(functions);
        declareEdits(functions);
        functions.immutable("json_strip_nulls", JSON).returns(JSON, (String text) -> new JsonText(text).withoutNulls());
        functions.immutable("jsonb_strip_nulls", JSONB).returns(JSONB, JsonbEdits::withoutNulls);
        functions.immutable("jsonb_pretty", JSONB).returns(TEXT, JsonPrinter::pretty);
    }

    private static void declareReaders(Functions functions, SqlType<?> json) {
        String prefix = json.sqlName() + "_";
        for (boolean asText : List.of(false, true)) {
            SqlType<?> result = asText ? TEXT : json;
            String arrow = asText ? ">>" : ">";
            String suffix = asText ? "_text" : "";
            SetFunction.Output value = new SetFunction.Output("value", result.type());
            functions
                    .immutable(prefix + "each" + suffix, json)
                    .generatesRows(
                            List.of(new SetFunction.Output("key", DataType.TEXT), value),
                            (a, context) -> shaped(a[0], Shape.OBJECT, "get the members of").members().stream()
                                    .map(member ->
                                            new @Nullable Object[] {member.getKey(), valueOf(member.getValue(), asText)
                                            })
                                    .iterator());
            functions
                    .immutable("-" + arrow, json, TEXT)
                    .computes(result, (a, context) -> valueOf(nodeOf(a[0]).field((String) a[1]), asText));
            functions
                    .immutable("-" + arrow, json, INTEGER)
                    .computes(result, (a, context) -> valueOf(element(nodeOf(a[0]), (Integer) a[1]), asText));
            functions
                    .immutable("#" + arrow, json, TEXTS)
                    .computes(result, (a, context) -> valueOf(nodeOf(a[0]).at((List<?>) a[1]), asText));
            functions
                    .immutable(prefix + "extract_path" + suffix, json, TEXT)
                    .variadic()
                    .computes(
                            result,
                            (a, context) ->
                                    valueOf(nodeOf(a[0]).at(Arrays.asList(a).subList(1, a.length)), asText));
            functions
                    .immutable(prefix + "array_elements" + suffix, json)
                    .generatesRows(
                            List.of(value),
                            (a, context) -> shaped(a[0], Shape.ARRAY, "extract elements from").elements().stream()
                                    .map(each -> valueOf(each, asText))
                                    .iterator());
        }
        functions
                .immutable(prefix + "typeof", json)
                .returns(TEXT, (Object value) -> nodeOf(value).shape().toString());
        functions
                .immutable(prefix + "array_length", json)
                .returns(
                        INTEGER,
                        (Object value) -> shaped(value, Shape.ARRAY, "get array length of")
                                .elements()
                                .size());
        functions
                .immutable(prefix + "object_keys", json)
                .generates(
                        TEXT,
                        (a, context) -> shaped(a[0], Shape.OBJECT, "get the keys of").members().stream()
                                .map(Map.Entry::getKey)
                                .iterator());
    }

    private static void declareTests(Functions functions) {
        for (String name : List.of("@>", "jsonb_contains")) {
            functions
                    .immutable(name, JSONB, JSONB)
                    .computes(BOOLEAN, (a, context) -> ((Jsonb) a[0]).contains((Jsonb) a[1], context::checkCancelled));
        }
        for (String name : List.of("<@", "jsonb_contained")) {
            functions
                    .immutable(name, JSONB, JSONB)
                    .computes(BOOLEAN, (a, context) -> ((Jsonb) a[1]).contains((Jsonb) a[0], context::checkCancelled));
        }
        for (String name : List.of("?", "jsonb_exists"))
            functions.immutable(name, JSONB, TEXT).returns(BOOLEAN, Jsonb::has);
        for (String name : List.of("?|", "jsonb_exists_any")) {
            functions
                    .immutable(name, JSONB, TEXTS)
                    .returns(
                            BOOLEAN,
                            (Jsonb document, List<?> keys) ->
                                    keys.stream().anyMatch(key -> key != null && document.has((String) key)));
        }
        for (String name : List.of("?&", "jsonb_exists_all")) {
            functions
                    .immutable(name, JSONB, TEXTS)
                    .returns(
                            BOOLEAN,
                            (Jsonb document, List<?> keys) ->
                                    keys.stream().allMatch(key -> key == null || document.has((String) key)));
        }
    }

    private static void declareEdits(Functions functions) {
        for (String name : List.of("||", "jsonb_concat"))
            functions.immutable(name, JSONB, JSONB).returns(JSONB, JsonbEdits::concatenate);
        for (String name : List.of("-", "jsonb_delete")) {
            functions
                    .immutable(name, JSONB, TEXT)
                    .returns(JSONB, (Jsonb document, String key) -> JsonbEdits.without(document, List.of(key)));
            functions.immutable(name, JSONB, INTEGER).returns(JSONB, JsonbEdits::withoutElement);
        }
        functions
                .immutable("-", JSONB, TEXTS)
                .returns(JSONB, (Jsonb document, List<?> keys) -> JsonbEdits.without(document, new HashSet<>(keys)));
        for (String name : List.of("#-", "jsonb_delete_path"))
            functions
                    .immutable(name, JSONB, TEXTS)
                    .computes(JSONB, (a, context) -> edit(a[0], a[1], Edit.DELETE, Jsonb.NULL));
        List<DeclaredType> parameters = List.of(JSONB, TEXTS, JSONB, BOOLEAN, TEXT);
        for (int count = 3; count <= parameters.size(); count++) {
            DeclaredType[] given = parameters.subList(0, count).toArray(DeclaredType[]::new);
            functions.immutable("jsonb_set_lax", given).computesWithNulls(JSONB, (a, context) -> setLax(a));
            if (count == parameters.size()) break;
            functions
                    .immutable("jsonb_set", given)
                    .computes(
                            JSONB,
                            (a, context) ->
                                    edit(a[0], a[1], a.length == 3 || (Boolean) a[3] ? Edit.SET : Edit.REPLACE, a[2]));
            functions
                    .immutable("jsonb_insert", given)
                    .computes(
                            JSONB,
                            (a, context) -> edit(
                                    a[0],
                                    a[1],
                                    a.length == 4 && (Boolean) a[3] ? Edit.INSERT_AFTER : Edit.INSERT_BEFORE,
                                    a[2]));
        }
    }

    private static Jsonb edit(Object document, Object path, Edit edit, Object value) {
        return JsonbEdits.apply((Jsonb) document, (List<?>) path, edit, (Jsonb) value);
    }

    private static @Nullable Object setLax(@Nullable Object[] arguments) {
        Object document = arguments[0];
        Object path = arguments[1];
        Object value = arguments[2];
        Object creates = arguments.length > 3 ? arguments[3] : true;
        Object treatment = arguments.length > 4 ? arguments[4] : "use_json_null";
        if (document == null || path == null || creates == null) return null;
        Edit edit = (Boolean) creates ? Edit.SET : Edit.REPLACE;
        if (value != null && treatment != null) return edit(document, path, edit, value);
        return switch (String.valueOf(treatment)) {
            case "use_json_null" -> edit(document, path, edit, Jsonb.NULL);
            case "delete_key" -> edit(document, path, Edit.DELETE, Jsonb.NULL);
            case "return_target" -> document;
            case "raise_exception" ->
                throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "JSON value must not be null");
            default ->
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE,
                        "null_value_treatment must be delete_key, return_target, use_json_null or raise_exception");
        };
    }

    /** PostgreSQL stores a {@code jsonb} scalar as an array of one, and this operator shows that. */
    private static @Nullable JsonNode element(JsonNode node, int index) {
        return node instanceof Jsonb && node.shape().isScalar() && (index == 0 || index == -1)
                ? node
                : node.element(index);
    }

    /** A value of either type. */
    static JsonNode nodeOf(Object value) {
        return value instanceof Jsonb document ? document : new JsonText((String) value);
    }

    /** The value's node; 22023 if it has another shape. */
    static JsonNode shaped(Object value, Shape wanted, String action) {
        JsonNode node = nodeOf(value);
        if (node.shape() == wanted) return node;
        throw new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "cannot %s a JSON %s: it is not an %s".formatted(action, node.shape(), wanted));
    }

    /** The node as a value of its own type. */
    static @Nullable Object valueOf(@Nullable JsonNode node) {
        return node == null ? null : node instanceof Jsonb part ? part.detached() : node.toString();
    }

    static @Nullable Object valueOf(@Nullable JsonNode node, boolean asText) {
        return asText && node != null ? node.asText() : valueOf(node);
    }
}
