package dev.sengi.table;

import dev.sengi.buffer.PageFile;
import dev.sengi.catalog.TableEntry;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.heap.Heap;
import dev.sengi.page.RowId;
import dev.sengi.type.ColumnDecoder;
import dev.sengi.type.LargeValue;
import dev.sengi.type.RowCodec;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Maps between a table's rows and its stored ones, which keep dropped columns and may lack added ones. Immutable. */
public final class RowLayout {
    private final int width;
    /** For each stored column its place in a row, or -1 if dropped. */
    private final int[] targets;

    private final @Nullable Object[] missing;
    private final Class<?>[] classes;
    private final SqlType<?>[] storedTypes;
    private final SqlType<?>[] rowTypes;
    private final TableEntry entry;

    RowLayout(TableEntry entry) {
        List<TableEntry.StoredColumn> stored = entry.columns();
        this.entry = entry;
        this.classes = new Class<?>[stored.size()];
        this.targets = new int[stored.size()];
        this.missing = new Object[stored.size()];
        this.storedTypes = new SqlType<?>[stored.size()];
        int count = 0;
        for (int i = 0; i < targets.length; i++) {
            TableEntry.StoredColumn each = stored.get(i);
            classes[i] = each.column().type().kind().valueClass();
            targets[i] = each.dropped() ? -1 : count++;
            missing[i] = each.missing();
            storedTypes[i] = SqlTypes.of(each.column().type());
        }
        this.width = count;
        this.rowTypes = new SqlType<?>[width];
        for (int i = 0; i < targets.length; i++) {
            if (targets[i] >= 0) rowTypes[targets[i]] = storedTypes[i];
        }
    }

    /** Reads the wanted columns, or all. Large values are left as {@link LargeValue}s. */
    public Heap.TupleReader<@Nullable Object[]> reader(@Nullable BitSet wanted) {
        int[] chosen = wanted == null ? targets : only(wanted);
        return (page, number, slot) -> {
            @Nullable Object[] row = new Object[width];
            int stored = RowCodec.decode(page.bytes(), page.payloadOffset(slot), page.payloadBytes(slot), chosen, row);
            for (int i = 0; i < chosen.length; i++) {
                if (chosen[i] < 0) continue;
                if (i >= stored) row[chosen[i]] = missing[i] instanceof byte[] shared ? shared.clone() : missing[i];
                Object value = row[chosen[i]];
                if (value != null && value.getClass() != classes[i])
                    row[chosen[i]] = inOtherClass(value, i, number, slot);
            }
            return row;
        };
    }

    /** Reads the columns at those places in a row, which ascend, a batch at a time. */
    public ColumnDecoder decoder(int[] positions) {
        int[] stored = Arrays.stream(positions).map(this::storedPositionOf).toArray();
        return new ColumnDecoder(
                stored,
                typesAt(positions),
                Arrays.stream(stored).mapToObj(i -> missing[i]).toArray());
    }

    public SqlType<?>[] typesAt(int[] positions) {
        return Arrays.stream(positions).mapToObj(this::typeAt).toArray(SqlType<?>[]::new);
    }

    /** A value that was decoded for that place in a row, in its column's class or as a {@link LargeValue}. */
    public Object checked(Object value, int position, long rowId) {
        int stored = storedPositionOf(position);
        return value.getClass() == classes[stored]
                ? value
                : inOtherClass(value, stored, RowId.page(rowId), RowId.slot(rowId));
    }

    /** Stored values carry their own types, and all code above this trusts them to be the columns'. */
    private Object inOtherClass(Object value, int column, int number, int slot) {
        if (value instanceof LargeValue large && large.kind().valueClass() == classes[column]) return value;
        Object meant = storedTypes[column].fromStored(value);
        if (meant != null) return meant;
        throw new CorruptionException(
                "Page %d of %s is damaged: slot %d holds a value of the wrong type for column \"%s\" of \"%s\". Run `sengi verify` on a copy of the database."
                        .formatted(
                                number,
                                PageFile.nameOf(entry.fileId()),
                                slot,
                                entry.columns().get(column).column().name(),
                                entry.name()),
                null);
    }

    private int[] only(BitSet wanted) {
        int[] chosen = targets.clone();
        for (int i = 0; i < chosen.length; i++) {
            if (chosen[i] >= 0 && !wanted.get(chosen[i])) chosen[i] = -1;
        }
        return chosen;
    }

    /** The row as stored; the same array unless a column has been dropped. */
    public @Nullable Object[] toStored(@Nullable Object[] row) {
        if (width == targets.length) return row;
        @Nullable Object[] stored = new Object[targets.length];
        for (int i = 0; i < targets.length; i++) {
            if (targets[i] >= 0) stored[i] = row[targets[i]];
        }
        return stored;
    }

    /** Appends a row's bytes. */
    public void encode(@Nullable Object[] stored, ByteWriter out) {
        RowCodec.encode(storedTypes, stored, out);
    }

    /** The type at that place in a row. */
    public SqlType<?> typeAt(int position) {
        return rowTypes[position];
    }

    public int[] positionsOf(List<Integer> storedPositions) {
        int[] positions = new int[storedPositions.size()];
        for (int i = 0; i < positions.length; i++) positions[i] = targets[storedPositions.get(i)];
        return positions;
    }

    /** How many values a row has that was stored since the last column was added. */
    public int storedWidth() {
        return targets.length;
    }

    /** The place in a row of a stored value, or -1 if its column was dropped. */
    public int positionOf(int storedPosition) {
        return targets[storedPosition];
    }

    public int storedPositionOf(int position) {
        int stored = position;
        while (targets[stored] != position) stored++;
        return stored;
    }
}
