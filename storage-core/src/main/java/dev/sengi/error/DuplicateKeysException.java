package dev.sengi.error;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A unique key cannot be added, because rows already share keys (SQLSTATE 23505). */
public final class DuplicateKeysException extends UniqueViolationException {
    private static final long serialVersionUID = 1L;

    private final transient @Nullable List<List<@Nullable Object>> keys;
    private final long keyCount;

    /** Lists at least one of the {@code keyCount} duplicated keys. */
    public DuplicateKeysException(
            String message,
            String table,
            String constraint,
            List<String> columns,
            List<List<@Nullable Object>> keys,
            long keyCount) {
        super(message, table, constraint, columns, keys.get(0));
        this.keys = List.copyOf(keys);
        this.keyCount = keyCount;
    }

    /** The duplicated keys in index order, up to 1,000. Empty once the exception has been serialized. */
    public List<List<@Nullable Object>> keys() {
        return keys == null ? List.of() : keys;
    }

    /** How many keys are duplicated, listed or not. */
    public long keyCount() {
        return keyCount;
    }
}
