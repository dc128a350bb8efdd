package dev.sengi.expression;

import dev.sengi.json.JsonPrinter;
import dev.sengi.json.Jsonb;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects SQL values into one JSON array or object, of either type. */
final class JsonBuilder {
    private final boolean binary;
    private final boolean object;
    private final StringBuilder text = new StringBuilder();
    private final List<Map.Entry<String, Jsonb>> members = new ArrayList<>();
    private final List<Jsonb> elements = new ArrayList<>();
    private long weight;

    JsonBuilder(DataType result, boolean object) {
        binary = result.equals(DataType.JSONB);
        this.object = object;
    }

    /** Adds an element. In text, the separator stands before any but the first. */
    void add(SqlType<?> type, @Nullable Object value, String separator, ZoneId zone) {
        if (binary) elements.add(weighed(ToJson.jsonb(type, value, zone)));
        else ToJson.append(type, value, zone, text.append(text.isEmpty() ? "" : separator));
    }

    void put(String key, SqlType<?> type, @Nullable Object value, ZoneId zone) {
        weight += key.length();
        if (binary) members.add(Map.entry(key, weighed(ToJson.jsonb(type, value, zone))));
        else
            ToJson.append(
                    type,
                    value,
                    zone,
                    JsonPrinter.quote(key, text.append(text.isEmpty() ? "" : ", "))
                            .append(" : "));
    }

    private Jsonb weighed(Jsonb value) {
        weight += value.byteCount() + Jsonb.PART_BYTES;
        Jsonb.checkSize(weight);
        return value;
    }

    /** The value so far. In text, the padding stands inside each bracket. */
    Object build(String padding) {
        if (binary) return object ? Jsonb.object(members) : Jsonb.array(elements);
        return (object ? "{" : "[") + padding + text + padding + (object ? "}" : "]");
    }
}
