package dev.sengi.constraint;

import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.error.DuplicateKeysException;
import dev.sengi.error.ErrorField;
import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.error.SengiException;
import dev.sengi.error.UniqueViolationException;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.KeyText;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The errors of class 23, in PostgreSQL's words. */
public final class Violations {

    private Violations() {}

    public static UniqueViolationException duplicate(
            CompiledTable table, CompiledIndex index, @Nullable Object[] row, ZoneId zone) {
        List<@Nullable Object> key = index.keyOf(row);
        return worded(
                table,
                "duplicate key value violates unique constraint \"" + index.name() + '"',
                KeyText.of(index.keyText(), key, zone) + " already exists.",
                message -> new UniqueViolationException(message, table.name(), index.name(), index.keyNames(), key));
    }

    public static UniqueViolationException duplicatesInBuild(
            CompiledTable table, CompiledIndex index, List<List<@Nullable Object>> keys, long keyCount, ZoneId zone) {
        return worded(
                table,
                "could not create unique index \"" + index.name() + '"',
                KeyText.of(index.keyText(), keys.get(0), zone) + " is duplicated"
                        + (keyCount > 1 ? ", as are " + (keyCount - 1) + " more." : "."),
                message -> new DuplicateKeysException(
                        message, table.name(), index.name(), index.keyNames(), keys, keyCount));
    }

    static ForeignKeyViolationException missingParent(
            CompiledTable child, CompiledTable parent, ForeignKeyEntry key, @Nullable Object[] values, ZoneId zone) {
        String shown = KeyText.of(quoted(child.entry().namesOf(key.columns())), Arrays.asList(values), zone);
        return ofChild(child, key, values, shown + " is not present in table \"" + parent.name() + "\".");
    }

    static ForeignKeyViolationException partlyNull(
            CompiledTable child, ForeignKeyEntry key, @Nullable Object[] values) {
        return ofChild(child, key, values, "MATCH FULL does not allow mixing of null and nonnull key values.");
    }

    private static ForeignKeyViolationException ofChild(
            CompiledTable child, ForeignKeyEntry key, @Nullable Object[] values, String detail) {
        List<String> columns = child.entry().namesOf(key.columns());
        return worded(
                child,
                "insert or update on table \"%s\" violates foreign key constraint \"%s\""
                        .formatted(child.name(), key.name()),
                detail,
                message -> new ForeignKeyViolationException(
                        message, child.name(), key.name(), columns, Arrays.asList(values)));
    }

    static ForeignKeyViolationException stillReferenced(
            CompiledTable child, CompiledTable parent, ForeignKeyEntry key, @Nullable Object[] values, ZoneId zone) {
        List<String> columns = parent.entry().namesOf(key.parentColumns());
        return worded(
                child,
                "update or delete on table \"%s\" violates foreign key constraint \"%s\" on table \"%s\""
                        .formatted(parent.name(), key.name(), child.name()),
                KeyText.of(quoted(columns), Arrays.asList(values), zone) + " is still referenced from table \""
                        + child.name() + "\".",
                message -> new ForeignKeyViolationException(
                        message, child.name(), key.name(), columns, Arrays.asList(values)));
    }

    private static <E extends SengiException> E worded(
            CompiledTable table, String summary, String detail, Function<String, E> withMessage) {
        E violation = withMessage.apply(summary + ": " + detail);
        violation
                .with(ErrorField.SUMMARY, summary)
                .with(ErrorField.DETAIL, detail)
                .with(ErrorField.SCHEMA, table.schema());
        return violation;
    }

    private static String quoted(List<String> columns) {
        return String.join(", ", columns);
    }
}
