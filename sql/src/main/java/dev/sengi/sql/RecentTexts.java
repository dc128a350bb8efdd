package dev.sengi.sql;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What was made from the texts that a session used last, up to a count and a length in all. */
final class RecentTexts<K, V> {
    static final int MAX_TEXT_CHARS = 8192;

    private static final int MAX_COUNT = 256;
    private static final int MAX_CHARS = 128 << 10;

    private record Kept<V>(V value, int chars) {}

    private final Map<K, Kept<V>> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
    private int chars;

    @Nullable
    V get(K key) {
        Kept<V> kept = leastRecentFirst.get(key);
        return kept == null ? null : kept.value;
    }

    /** Keeps nothing of a long text. */
    void put(K key, V value, int textChars) {
        if (textChars > MAX_TEXT_CHARS) return;
        Kept<V> replaced = leastRecentFirst.put(key, new Kept<>(value, textChars));
        chars += textChars - (replaced == null ? 0 : replaced.chars);
        Iterator<Kept<V>> oldest = leastRecentFirst.values().iterator();
        while (leastRecentFirst.size() > MAX_COUNT || chars > MAX_CHARS) {
            chars -= oldest.next().chars;
            oldest.remove();
        }
    }
}
