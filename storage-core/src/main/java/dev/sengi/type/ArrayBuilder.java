package dev.sengi.type;

import dev.sengi.json.Jsonb;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects an array from rows, and refuses it with 54000 before it can fill the heap. */
public final class ArrayBuilder {
    private static final int PART_BYTES = 32;

    private final List<@Nullable Object> elements = new ArrayList<>();
    private long bytes;

    public void add(@Nullable Object element) {
        bytes += weight(element);
        ArrayValue.checkSize(elements.size() + 1L);
        Texts.build(bytes, () -> elements.add(element));
    }

    public ArrayValue build() {
        return ArrayValue.of(elements);
    }

    private static long weight(@Nullable Object value) {
        if (value instanceof String text) return text.length();
        if (value instanceof byte[] binary) return binary.length;
        if (value instanceof Jsonb document) return document.byteCount();
        if (value instanceof RecordValue record) return weight(record.values());
        long sum = 0;
        if (value instanceof List<?> parts) {
            for (Object part : parts) sum += PART_BYTES + weight(part);
        }
        return sum;
    }
}
