package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static dev.sengi.type.SqlTypes.JSON;
import static dev.sengi.type.SqlTypes.JSONB;
import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode;
import dev.sengi.json.JsonNode.Shape;
import dev.sengi.json.Jsonb;
import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code jsonb_to_record} and its kin, whose columns the query defines: {@code as x (id int, name text)}. */
public final class JsonRecords {
    private static final Set<String> NAMES =
            Set.of("json_to_record", "jsonb_to_record", "json_to_recordset", "jsonb_to_recordset");

    private JsonRecords() {}

    static void declare(Functions functions) {
        for (String name : NAMES) {
            functions
                    .stable(name, typeOf(name))
                    .refused(name + " is supported only in FROM, with a list of columns such as AS x (id integer)");
        }
        for (String name : List.of("json_populate_record", "jsonb_populate_record"))
            functions.stable(name, SqlTypes.RECORD, typeOf(name)).builds(SqlTypes.RECORD, JsonRecords::populate);
        for (String name : List.of("json_populate_recordset", "jsonb_populate_recordset")) {
            functions
                    .stable(name, ANY, typeOf(name))
                    .refused(name + " is not supported; use " + name.replace("populate", "to"));
        }
    }

    public static boolean takesColumns(String function) {
        return NAMES.contains(function);
    }

    public static SetFunction call(String name, List<Scalar> arguments, List<SetFunction.Output> columns) {
        if (arguments.size() != 1) throw CallErrors.undefined(name, arguments);
        Scalar given = arguments.get(0);
        if (!(given instanceof UntypedScalar)
                && !given.type().equals(typeOf(name).type())) throw CallErrors.undefined(name, arguments);
        Scalar document = Coercions.convert(given, typeOf(name));
        boolean many = name.endsWith("set");
        return new SetFunction(columns, (frame, context) -> {
            Object value = document.evaluate(frame, context);
            List<? extends JsonNode> objects = value == null
                    ? List.of(Jsonb.object(List.of())).subList(0, many ? 0 : 1)
                    : many
                            ? JsonFunctions.shaped(value, Shape.ARRAY, "make rows of")
                                    .elements()
                            : List.of(JsonFunctions.nodeOf(value));
            return objects.stream()
                    .<@Nullable Object[]>map(object -> row(object, columns, context.timeZone()))
                    .iterator();
        });
    }

    /** The record, with the document's value for each field that the document names. */
    private static Scalar populate(ResolvedCall call) {
        Scalar base = call.arguments().get(0);
        Scalar document = call.arguments().get(1);
        if (!(base.type().detail() instanceof RecordFields fields))
            throw TypeErrors.unsupported(call.signature().name()
                    + " needs a row whose fields are known, such as a variable of a table's type");
        return Computed.of(base.type(), Volatility.STABLE, call.arguments(), (row, context) -> {
            Object record = base.evaluate(row, context);
            Object value = document.evaluate(row, context);
            if (value == null) return record;
            JsonNode object = JsonFunctions.shaped(value, Shape.OBJECT, "make a row of");
            @Nullable
            Object[] values = record instanceof RecordValue given
                    ? given.toArray()
                    : new Object[fields.names().size()];
            for (int i = 0; i < values.length; i++) {
                JsonNode field = object.field(fields.names().get(i));
                if (field != null) values[i] = convert(field, fields.types().get(i), context.timeZone());
            }
            return new RecordValue(fields, Arrays.<@Nullable Object>asList(values));
        });
    }

    private static SqlType<?> typeOf(String function) {
        return function.startsWith("jsonb") ? JSONB : JSON;
    }

    private static @Nullable Object[] row(JsonNode object, List<SetFunction.Output> columns, ZoneId zone) {
        if (object.shape() != Shape.OBJECT)
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "cannot make a row of a JSON " + object.shape() + ": it is not an object");
        @Nullable Object[] row = new Object[columns.size()];
        for (int i = 0; i < row.length; i++)
            row[i] = convert(
                    object.field(requireNonNull(columns.get(i).name())),
                    columns.get(i).type(),
                    zone);
        return row;
    }

    private static @Nullable Object convert(@Nullable JsonNode node, DataType type, ZoneId zone) {
        if (node == null || node.shape() == Shape.NULL) return null;
        if (type.isArray() && node.shape() != Shape.STRING) {
            if (node.shape() != Shape.ARRAY)
                throw new SengiException(
                        SqlState.INVALID_TEXT_REPRESENTATION, "expected a JSON array for a column of type " + type);
            List<@Nullable Object> elements = new ArrayList<>();
            for (JsonNode element : node.elements()) {
                if (elements.isEmpty() && element.shape() == Shape.ARRAY) throw ArrayValue.moreDimensions();
                elements.add(convert(element, type.elementType(), zone));
            }
            return ArrayValue.of(elements);
        }
        boolean json = type.equals(DataType.JSON) || type.equals(DataType.JSONB);
        return Values.parse(type, !json && node.shape() == Shape.STRING ? node.string() : node.toString(), zone);
    }
}
