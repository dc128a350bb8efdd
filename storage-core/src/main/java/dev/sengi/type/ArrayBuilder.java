package dev.sengi.type;

import dev.sengi.json.Jsonb;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects an array from rows, and refuses it with 54000 before it can fill the heap. */
public final class ArrayBuilder {
    private final List<@Nullable Object> elements = new ArrayList<>();
    private long bytes;

    public void add(@Nullable Object element) {
        if (element instanceof String text) bytes += text.length();
        else if (element instanceof byte[] binary) bytes += binary.length;
        else if (element instanceof Jsonb document) bytes += document.byteCount();
        ArrayValue.checkSize(elements.size() + 1L);
        Texts.build(bytes, () -> elements.add(element));
    }

    public ArrayValue build() {
        return ArrayValue.of(elements);
    }
}
