package dev.sengi.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table. Immutable. A write of null where it is not nullable fails with 23502.
 *
 * @param defaultValue what a row gets when its insert gives no value; it cannot refer to columns. A generated column's
 *     holds its {@link #generation}.
 * @param identityStart the first number of an identity column
 */
public record Column(
        String name,
        DataType type,
        boolean nullable,
        @Nullable Expression defaultValue,
        Identity identity,
        long identityStart) {
    /** Whether the column numbers its rows. Numbers are never handed out twice, and a rollback leaves a gap. */
    public enum Identity {
        /** An ordinary column. */
        NONE,
        /** SQL's {@code serial}: as {@link #BY_DEFAULT}, but counted as the column's default, which can be dropped. */
        SERIAL,
        /** Numbers the rows whose insert gives no value. */
        BY_DEFAULT,
        /** Numbers every row, and refuses a value. */
        ALWAYS
    }

    /** The call that stands around a generated column's expression, in the place of its default. */
    private static final String GENERATED = "generated always as";

    /** A column that allows null and has no default. */
    public static Column of(String name, DataType type) {
        return new Column(name, type, true, null, Identity.NONE, 1);
    }

    /** This column under another name. */
    public Column named(String newName) {
        return new Column(newName, type, nullable, defaultValue, identity, identityStart);
    }

    /** This column, refusing null. */
    public Column notNull() {
        return new Column(name, type, false, defaultValue, identity, identityStart);
    }

    /** This column with a default. */
    public Column withDefault(Expression value) {
        return new Column(name, type, nullable, value, identity, identityStart);
    }

    /** This column, numbering its rows from {@code start}, and so refusing null. */
    public Column generated(Identity kind, long start) {
        return new Column(name, type, false, defaultValue, kind, start);
    }

    /**
     * This column, computed from the others of its row whenever they change, and stored. The expression must be
     * immutable, and cannot name another such column. A write of a value to it fails with 428C9.
     */
    public Column generatedAs(Expression value) {
        return withDefault(new Expression.Call(GENERATED, List.of(value)));
    }

    /** What the column is {@linkplain #generatedAs generated as}, or null for any other column. */
    public @Nullable Expression generation() {
        return defaultValue instanceof Expression.Call call
                        && call.function().equals(GENERATED)
                        && call.arguments().size() == 1
                ? call.arguments().get(0)
                : null;
    }
}
