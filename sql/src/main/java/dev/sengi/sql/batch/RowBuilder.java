package dev.sengi.sql.batch;

import dev.sengi.type.ColumnVector;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts a batch's rows, or the needed parts of them, into the slots of a frame. */
final class RowBuilder {
    private static final int NONE = -1;

    /** One slot: either carried whole in a column, or made from a column for each value. */
    private static final class Slot {
        final int number;
        int whole = NONE;
        int presence = NONE;
        int width;
        int[] valueColumns = {};

        Slot(int number) {
            this.number = number;
        }
    }

    private final Slot[] slots;
    private final int[] indexes;
    private final int[] columns;
    private final ColumnVector[] vectors;

    RowBuilder(List<Place> layout, Set<Place> needed) {
        Map<Integer, Slot> bySlot = new LinkedHashMap<>();
        indexes = layout.stream().mapToInt(Place::index).toArray();
        vectors = new ColumnVector[layout.size()];
        columns = IntStream.range(0, layout.size())
                .filter(column -> isRead(layout.get(column), layout, needed))
                .toArray();
        for (int column : columns) {
            Place place = layout.get(column);
            Slot slot = bySlot.computeIfAbsent(place.slot(), Slot::new);
            if (place.kind() == Place.Kind.WHOLE) {
                slot.whole = column;
            } else if (place.kind() == Place.Kind.PRESENCE) {
                slot.presence = column;
                slot.width = place.index();
            } else {
                slot.valueColumns = Arrays.copyOf(slot.valueColumns, slot.valueColumns.length + 1);
                slot.valueColumns[slot.valueColumns.length - 1] = column;
                slot.width = Math.max(slot.width, place.index() + 1);
            }
        }
        slots = bySlot.values().toArray(Slot[]::new);
    }

    private static boolean isRead(Place place, List<Place> layout, Set<Place> needed) {
        Place whole = Place.whole(place.slot());
        return (needed.contains(whole) && layout.contains(whole)) ? place.equals(whole) : place.serves(needed);
    }

    /** The columns that it reads. */
    int[] columns() {
        return columns;
    }

    void load(Batch batch) {
        for (int column : columns) vectors[column] = batch.column(column);
    }

    /** Each slot gets an array of its own. */
    void put(int row, @Nullable Object[] frame) {
        for (Slot slot : slots) frame[slot.number] = contentOf(slot, row);
    }

    private @Nullable Object contentOf(Slot slot, int row) {
        if (slot.whole != NONE) return vectors[slot.whole].get(row);
        if (slot.presence != NONE && vectors[slot.presence].isNull(row)) return null;
        @Nullable Object[] values = new Object[slot.width];
        for (int column : slot.valueColumns) values[indexes[column]] = vectors[column].get(row);
        return values;
    }
}
