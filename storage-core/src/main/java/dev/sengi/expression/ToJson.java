package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonPrinter;
import dev.sengi.json.Jsonb;
import dev.sengi.type.JsonbType;
import dev.sengi.type.NumberType;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.time.ZoneId;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns SQL values into JSON, by the rules of PostgreSQL's {@code to_json}. */
final class ToJson {

    private static final Pattern BEFORE_TIME = Pattern.compile(" (?=\\d)");
    private static final Pattern WHOLE_HOURS = Pattern.compile("[+-]\\d\\d(?=$| BC)");

    private ToJson() {}

    static Jsonb jsonb(SqlType<?> type, @Nullable Object value, ZoneId zone) {
        if (value == null) return Jsonb.NULL;
        if (value instanceof Jsonb document) return document;
        return JsonbType.read(append(type, value, zone, new StringBuilder()).toString());
    }

    static StringBuilder append(SqlType<?> type, @Nullable Object value, ZoneId zone, StringBuilder out) {
        return append(type, value, ",", zone, out);
    }

    /** The separator stands between the elements or fields of the outermost value. */
    static StringBuilder append(
            SqlType<?> type, @Nullable Object value, String separator, ZoneId zone, StringBuilder out) {
        Jsonb.checkSize(out.length());
        if (value == null || value instanceof Boolean || isJson(type)) return out.append(value);
        if (value instanceof RecordValue record) return appendFields(record, separator, zone, out);
        SqlType<?> element = type.elementType();
        if (element != null) {
            int first = out.append('[').length();
            for (Object each : (List<?>) value)
                append(element, each, zone, out.append(out.length() > first ? separator : ""));
            return out.append(']');
        }
        String text = scalarText(type, value, zone);
        boolean number =
                SqlTypes.of(type.type()) instanceof NumberType && Character.isDigit(text.charAt(text.length() - 1));
        return number ? out.append(text) : JsonPrinter.quote(text, out);
    }

    private static StringBuilder appendFields(RecordValue record, String separator, ZoneId zone, StringBuilder out) {
        out.append('{');
        for (int i = 0; i < record.values().size(); i++) {
            JsonPrinter.quote(record.fields().names().get(i), out.append(i > 0 ? separator : ""))
                    .append(':');
            append(record.fields().typeAt(i), record.values().get(i), zone, out);
        }
        return out.append('}');
    }

    /** A value as an object's key, which only a scalar can be. */
    static String key(SqlType<?> type, Object value, ZoneId zone) {
        if (!isJson(type) && !isComposite(type))
            return value instanceof Boolean ? value.toString() : scalarText(type, value, zone);
        throw new SengiException(
                SqlState.INVALID_PARAMETER_VALUE, "key value must be scalar, not array, composite, or json");
    }

    static boolean isComposite(SqlType<?> type) {
        return type.elementType() != null || type.equals(SqlTypes.RECORD);
    }

    private static boolean isJson(SqlType<?> type) {
        return type.equals(SqlTypes.JSON) || type.equals(SqlTypes.JSONB);
    }

    /** The text form, except that a timestamp is written as in ISO 8601. */
    private static String scalarText(SqlType<?> type, Object value, ZoneId zone) {
        String text = type.erased().format(value, zone);
        boolean zoned = type.equals(SqlTypes.TIMESTAMPTZ);
        if (zoned || type.equals(SqlTypes.TIMESTAMP))
            text = BEFORE_TIME.matcher(text).replaceFirst("T");
        return zoned ? WHOLE_HOURS.matcher(text).replaceFirst("$0:00") : text;
    }
}
