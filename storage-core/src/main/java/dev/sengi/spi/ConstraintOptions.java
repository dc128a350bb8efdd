package dev.sengi.spi;

import java.util.List;

/**
 * What SQL can say of a check or a foreign key beyond its {@link dev.sengi.schema.Constraint}.
 *
 * @param valid false while only new rows are held to it, and older ones may break it
 * @param matchFull whether a foreign key's columns must be all null, or none of them
 * @param setOnDelete the columns that {@code on delete set null} or {@code set default} sets; empty for all
 */
public record ConstraintOptions(boolean valid, boolean matchFull, List<String> setOnDelete) {
    public static final ConstraintOptions DEFAULTS = new ConstraintOptions(true, false, List.of());

    public ConstraintOptions {
        setOnDelete = List.copyOf(setOnDelete);
    }

    public ConstraintOptions withValid(boolean newValid) {
        return new ConstraintOptions(newValid, matchFull, setOnDelete);
    }
}
