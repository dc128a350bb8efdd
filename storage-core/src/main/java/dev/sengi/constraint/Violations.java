package dev.sengi.constraint;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.error.DuplicateKeysException;
import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.error.UniqueViolationException;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.KeyText;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The errors of class 23, in PostgreSQL's words. */
public final class Violations {

    private Violations() {}

    public static UniqueViolationException duplicate(
            CompiledTable table, CompiledIndex index, @Nullable Object[] row, ZoneId zone) {
        List<@Nullable Object> key = index.keyOf(row);
        String message = "duplicate key value violates unique constraint \"%s\": %s already exists."
                .formatted(index.name(), KeyText.of(index.keyText(), key, zone));
        return new UniqueViolationException(message, table.name(), index.name(), index.keyNames(), key);
    }

    public static UniqueViolationException duplicatesInBuild(
            CompiledTable table, CompiledIndex index, List<List<@Nullable Object>> keys, long keyCount, ZoneId zone) {
        String message = "could not create unique index \"%s\": %s is duplicated%s."
                .formatted(
                        index.name(),
                        KeyText.of(index.keyText(), keys.get(0), zone),
                        keyCount > 1 ? ", as are " + (keyCount - 1) + " more" : "");
        return new DuplicateKeysException(message, table.name(), index.name(), index.keyNames(), keys, keyCount);
    }

    static ForeignKeyViolationException missingParent(
            CompiledTable child, CompiledTable parent, ForeignKeyEntry key, @Nullable Object[] values, ZoneId zone) {
        List<String> columns = child.entry().namesOf(key.columns());
        String message =
                "insert or update on table \"%s\" violates foreign key constraint \"%s\": %s is not present in table \"%s\"."
                        .formatted(
                                child.name(),
                                key.name(),
                                KeyText.of(quoted(columns), Arrays.asList(values), zone),
                                parent.name());
        return new ForeignKeyViolationException(message, child.name(), key.name(), columns, Arrays.asList(values));
    }

    static ForeignKeyViolationException partlyNull(
            CompiledTable child, ForeignKeyEntry key, @Nullable Object[] values) {
        String message =
                "insert or update on table \"%s\" violates foreign key constraint \"%s\": MATCH FULL does not allow mixing of null and nonnull key values."
                        .formatted(child.name(), key.name());
        return new ForeignKeyViolationException(
                message, child.name(), key.name(), child.entry().namesOf(key.columns()), Arrays.asList(values));
    }

    static ForeignKeyViolationException stillReferenced(
            CompiledTable child, CompiledTable parent, ForeignKeyEntry key, @Nullable Object[] values, ZoneId zone) {
        List<String> columns = parent.entry().namesOf(key.parentColumns());
        String message =
                "update or delete on table \"%s\" violates foreign key constraint \"%s\" on table \"%s\": %s is still referenced."
                        .formatted(
                                parent.name(),
                                key.name(),
                                child.name(),
                                KeyText.of(quoted(columns), Arrays.asList(values), zone));
        return new ForeignKeyViolationException(message, child.name(), key.name(), columns, Arrays.asList(values));
    }

    private static String quoted(List<String> columns) {
        return String.join(", ", columns);
    }
}
