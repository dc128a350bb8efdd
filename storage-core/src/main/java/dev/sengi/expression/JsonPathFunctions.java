package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.JSONB;
import static dev.sengi.type.SqlTypes.JSONPATH;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode.Shape;
import dev.sengi.json.JsonPath;
import dev.sengi.json.Jsonb;
import dev.sengi.type.DeclaredType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The functions that apply a {@code jsonpath}. Each takes a document, a path, and perhaps variables and "silent". */
final class JsonPathFunctions {
    private JsonPathFunctions() {}

    static void declare(Functions functions) {
        List<DeclaredType> parameters = List.of(JSONB, JSONPATH, JSONB, BOOLEAN);
        for (int count = 2; count <= parameters.size(); count++) {
            DeclaredType[] given = parameters.subList(0, count).toArray(DeclaredType[]::new);
            functions
                    .immutable("jsonb_path_query", given)
                    .generates(
                            JSONB,
                            (a, context) ->
                                    selected(a).stream().map(Jsonb::detached).iterator());
            functions
                    .immutable("jsonb_path_query_array", given)
                    .computes(JSONB, (a, context) -> Jsonb.array(selected(a)));
            functions
                    .immutable("jsonb_path_query_first", given)
                    .computes(
                            JSONB,
                            (a, context) -> selected(a).stream()
                                    .findFirst()
                                    .map(Jsonb::detached)
                                    .orElse(null));
            functions.immutable("jsonb_path_exists", given).computes(BOOLEAN, (a, context) -> exists(a, isSilent(a)));
            functions.immutable("jsonb_path_match", given).computes(BOOLEAN, (a, context) -> match(a, isSilent(a)));
        }
        functions.immutable("@?", JSONB, JSONPATH).computes(BOOLEAN, (a, context) -> exists(a, true));
        functions.immutable("@@", JSONB, JSONPATH).computes(BOOLEAN, (a, context) -> match(a, true));
    }

    private static boolean isSilent(Object[] arguments) {
        return arguments.length > 3 && (Boolean) arguments[3];
    }

    private static List<Jsonb> selected(Object[] arguments) {
        List<Jsonb> items = new ArrayList<>();
        select(arguments, isSilent(arguments), items);
        return items;
    }

    private static @Nullable Boolean exists(Object[] arguments, boolean silent) {
        List<Jsonb> items = new ArrayList<>();
        return select(arguments, silent, items) ? Boolean.valueOf(!items.isEmpty()) : null;
    }

    private static @Nullable Boolean match(Object[] arguments, boolean silent) {
        List<Jsonb> items = new ArrayList<>();
        select(arguments, silent, items);
        Shape shape = items.size() == 1 ? items.get(0).shape() : null;
        if (shape == Shape.BOOLEAN) return items.get(0).isTrue();
        if (shape == Shape.NULL || silent) return null;
        throw new SengiException(SqlState.SINGLETON_SQL_JSON_ITEM_REQUIRED, "single boolean result is expected");
    }

    /** Whether the path fits the document. */
    private static boolean select(Object[] arguments, boolean silent, List<Jsonb> items) {
        if (arguments.length > 2) JsonFunctions.shaped(arguments[2], Shape.OBJECT, "take variables from");
        SengiException misfit = new JsonPath((String) arguments[1]).select((Jsonb) arguments[0], items);
        if (misfit != null && !silent) throw misfit;
        return misfit == null;
    }
}
