package dev.sengi.sql.batch;

import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one column of a batch stands for in the executor's frame. Its type does not count towards equality.
 *
 * @param type null if the column only carries objects along
 */
public record Place(
        Kind kind, int slot, int index, @Nullable SqlType<?> type) {
    /** Which part of the slot it is. */
    public enum Kind {
        /** The row's value at the index. */
        VALUE,
        /** Whatever the slot holds. Whoever is asked for this may give a presence and values instead. */
        WHOLE,
        /** Null if the slot is empty. The index is the length of its row. */
        PRESENCE
    }

    private static final int NO_SLOT = -1;

    public static Place value(int slot, int index, DataType type) {
        return new Place(Kind.VALUE, slot, index, SqlTypes.of(type));
    }

    public static Place whole(int slot) {
        return new Place(Kind.WHOLE, slot, 0, null);
    }

    static Place presence(int slot, int width) {
        return new Place(Kind.PRESENCE, slot, width, SqlTypes.BOOLEAN);
    }

    /** A column that an operator computes for itself, and knows by its position. */
    static Place temporary(DataType type) {
        return value(NO_SLOT, 0, type);
    }

    /** Whether a reader of those places needs this one. */
    boolean serves(Set<Place> needed) {
        return needed.contains(this) || needed.contains(whole(slot));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Place place && kind == place.kind && slot == place.slot && index == place.index;
    }

    @Override
    public int hashCode() {
        return slot * 31 + index;
    }
}
