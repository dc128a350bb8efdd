package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static dev.sengi.expression.PseudoType.ANY_ARRAY;
import static dev.sengi.expression.PseudoType.ANY_ELEMENT;
import static dev.sengi.expression.PseudoType.ANY_NON_ARRAY;
import static dev.sengi.type.SqlTypes.JSON;
import static dev.sengi.type.SqlTypes.JSONB;

import dev.sengi.error.SqlState;
import dev.sengi.type.ArrayBuilder;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The aggregates that gather their rows into an array or a JSON document. They keep nulls. */
final class ArrayAndJsonAggregates {
    private ArrayAndJsonAggregates() {}

    static void declare(Functions functions) {
        functions.immutable("array_agg", ANY_NON_ARRAY).collects(ANY_ARRAY, call -> new Elements());
        functions
                .immutable("array_agg", ANY_ARRAY)
                .refused("array_agg of arrays is not supported, since an array has one dimension; use jsonb_agg");
        for (SqlType<?> json : List.of(JSON, JSONB)) {
            functions.stable(json.sqlName() + "_agg", ANY_ELEMENT).collects(json, Document::new);
            functions.stable(json.sqlName() + "_object_agg", ANY, ANY).collects(json, Document::new);
        }
    }

    private static final class Elements implements RowAccumulator {
        private @Nullable ArrayBuilder elements;

        @Override
        public void add(@Nullable Object[] arguments, Context context) {
            if (elements == null) elements = new ArrayBuilder();
            elements.add(arguments[0]);
        }

        @Override
        public @Nullable Object result() {
            return elements == null ? null : elements.build();
        }
    }

    /** An array of one argument's values, or an object of two arguments'. */
    private static final class Document implements RowAccumulator {
        private final List<SqlType<Object>> types;
        private final boolean object;
        private final JsonBuilder builder;
        private boolean any;

        Document(ResolvedCall call) {
            types = call.arguments().stream()
                    .map(argument -> SqlTypes.of(argument.type()).erased())
                    .toList();
            object = types.size() == 2;
            builder = new JsonBuilder(call.type(), object);
        }

        @Override
        public void add(@Nullable Object[] arguments, Context context) {
            any = true;
            ZoneId zone = context.timeZone();
            SqlType<?> type = types.get(0);
            Object first = arguments[0];
            if (!object) builder.add(type, first, first != null && ToJson.isComposite(type) ? ", \n " : ", ", zone);
            else if (first == null) throw JsonConstructors.nullKey(SqlState.INVALID_PARAMETER_VALUE);
            else builder.put(ToJson.key(type, first, zone), types.get(1), arguments[1], zone);
        }

        @Override
        public @Nullable Object result() {
            return any ? builder.build(object ? " " : "") : null;
        }
    }
}
