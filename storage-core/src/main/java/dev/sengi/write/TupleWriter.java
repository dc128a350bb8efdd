package dev.sengi.write;

import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteWriter;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.guard.Pacer;
import dev.sengi.heap.Heap;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.HeapWriter;
import dev.sengi.heap.LargeValues;
import dev.sengi.heap.Payloads;
import dev.sengi.heap.Tuple;
import dev.sengi.page.RowId;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.RowLayout;
import dev.sengi.table.StoredValue;
import dev.sengi.type.LargeValue;
import dev.sengi.type.RowCodec;
import dev.sengi.type.StreamedValue;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/** One statement's tuples: encodes rows, moves large values out of line and deletes them, and keeps the undo log. */
public final class TupleWriter {
    /** A row over this size moves its largest values out of line. */
    static final int TARGET_ROW_BYTES = 4000;
    /** A smaller value takes no more room than a pointer to it. */
    private static final int MIN_LARGE_BYTES = 24;

    private final HeapWriter heaps;
    private final InsertTally inserted;
    private final ByteWriter rowBytes;
    private final Pacer pacer;
    final RowPatcher patcher;

    int command;

    @Nullable
    UndoLog undo;

    public TupleWriter(
            HeapWriter heaps, InsertTally inserted, ByteWriter rowBytes, RowPatcher patcher, Pacer pacer, int command) {
        this.patcher = patcher;
        this.heaps = heaps;
        this.inserted = inserted;
        this.rowBytes = rowBytes;
        this.pacer = pacer;
        this.command = command;
    }

    long insert(CompiledTable table, @Nullable Object[] row) {
        int flags = encode(table, row, chunk -> insertPayload(table.heap(), Tuple.CHUNK, chunk));
        inserted.noteRows(table.heap(), 1, 0);
        return insertPayload(table.heap(), flags, rowBytes);
    }

    void noteRowsAdded(Heap heap, int count) {
        inserted.noteRows(heap, count, 0);
    }

    /** Returns the rows' addresses. They count as the table's rows only after {@link #noteRowsAdded}. */
    long[] insertAll(Heap heap, Payloads rows) {
        long[] rowIds = new long[rows.count()];
        for (int next = 0; next < rowIds.length; ) {
            pacer.pace();
            int end = heaps.insertOnOnePage(heap, command, rows, next, rowIds);
            for (; next < end; next++) {
                remember(heap, rowIds[next], true);
                inserted.add(heap, rows.length(next));
            }
        }
        return rowIds;
    }

    /**
     * Returns null, having changed nothing, where the row must be waited for or has changed. That must be ruled out
     * first, by a lock, for a row that {@link #isOversized}.
     */
    HeapWriter.@Nullable Updated update(CompiledTable table, long rowId, RowUpdate update) {
        @Nullable Object[] row = update.stored;
        int flags = 0;
        if (row != null) {
            flags = encode(table, row, chunk -> insertPayload(table.heap(), Tuple.CHUNK, chunk));
            patcher.patch.replaceAll(rowBytes);
        }
        HeapWriter.Updated updated = heaps.update(
                table.heap(),
                rowId,
                command,
                flags,
                patcher.patch,
                update.lockMode(),
                !update.changed.intersects(table.indexedColumns()));
        if (updated == null) return null;
        remember(table.heap(), rowId, false);
        remember(table.heap(), updated.rowId(), true);
        inserted.add(table.heap(), patcher.patch.resultBytes());
        inserted.noteRows(table.heap(), 1, 1);
        if (row != null && (updated.oldFlags() & Tuple.HAS_LARGE) != 0)
            deleteLargeValues(table.heap(), rowId, Arrays.asList(row));
        return updated;
    }

    /** Returns false where the row must be waited for, or has changed. */
    boolean delete(CompiledTable table, long rowId) {
        int flags = heaps.delete(table.heap(), rowId, command);
        if (flags == HeapWriter.REFUSED) return false;
        remember(table.heap(), rowId, false);
        inserted.noteRows(table.heap(), 0, 1);
        if ((flags & Tuple.HAS_LARGE) != 0) deleteLargeValues(table.heap(), rowId, List.of());
        return true;
    }

    /** Stores a version as another transaction made it, for a table's rewrite. An xmax of 0 leaves it live. Returns its address. */
    public long copy(CompiledTable table, @Nullable Object[] row, long xmin, long xmax, int storedCommand) {
        LongArrayList stored = new LongArrayList();
        int flags = encode(table, row, chunk -> {
            pacer.pace();
            stored.addLong(heaps.insertAs(table.heap(), xmin, storedCommand, Tuple.CHUNK, chunk));
            return stored.getLong(stored.size() - 1);
        });
        stored.addLong(heaps.insertAs(table.heap(), xmin, storedCommand, flags, rowBytes));
        if (xmax != 0) stored.forEachOrderedLong(rowId -> heaps.deleteAs(table.heap(), xmax, storedCommand, rowId));
        return stored.getLong(stored.size() - 1);
    }

    /** Makes a copied version's delete an update that changed no key. */
    public void link(CompiledTable table, long rowId, long xmax, int storedCommand, long next) {
        pacer.pace();
        heaps.linkAs(table.heap(), xmax, storedCommand, rowId, next);
    }

    static boolean isOversized(RowLayout layout, @Nullable Object[] row) {
        long atMost = 0;
        for (int i = 0; i < row.length; i++) {
            Object value = row[i];
            if (value instanceof String text) atMost += MIN_LARGE_BYTES + 3L * text.length();
            else if (value instanceof StreamedValue) return true;
            else atMost += layout.typeAt(i).mayBeLong() ? sizeOf(layout, row, i) : MIN_LARGE_BYTES;
        }
        if (atMost <= TARGET_ROW_BYTES) return false;
        long bytes = 0;
        for (int i = 0; i < row.length; i++) bytes += sizeOf(layout, row, i);
        return bytes > TARGET_ROW_BYTES;
    }

    private static int sizeOf(RowLayout layout, @Nullable Object[] row, int position) {
        return row[position] instanceof StreamedValue streamed
                ? streamed.length()
                : RowCodec.sizeOf(layout.typeAt(position), row[position]);
    }

    /** Leaves the payload in {@link #rowBytes}, and returns the tuple's flags. */
    private int encode(CompiledTable table, @Nullable Object[] row, ToLongFunction<ByteWriter> insertChunk) {
        @Nullable
        Object[] stored = table.layout()
                .toStored(
                        isOversized(table.layout(), row)
                                ? moveOutLargest(table.layout(), row.clone(), insertChunk)
                                : row);
        rowBytes.reset();
        table.layout().encode(stored, rowBytes);
        if (rowBytes.length() > HeapPage.MAX_PAYLOAD_BYTES) {
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED,
                    "row is too big: %d bytes without its long values, and the most is %d. Split table \"%s\"."
                            .formatted(rowBytes.length(), HeapPage.MAX_PAYLOAD_BYTES, table.name()));
        }
        for (Object value : stored) {
            if (value instanceof LargeValue) return Tuple.HAS_LARGE;
        }
        return 0;
    }

    private static @Nullable Object[] moveOutLargest(
            RowLayout layout, @Nullable Object[] row, ToLongFunction<ByteWriter> insertChunk) {
        int[] sizes =
                IntStream.range(0, row.length).map(i -> sizeOf(layout, row, i)).toArray();
        long bytes = Arrays.stream(sizes).asLongStream().sum();
        for (int column : IntStream.range(0, row.length)
                .boxed()
                .sorted(Comparator.comparingInt(i -> -sizes[i]))
                .toList()) {
            if (bytes <= TARGET_ROW_BYTES || sizes[column] < MIN_LARGE_BYTES) break;
            Object value = requireNonNull(row[column]);
            if (value instanceof LargeValue) continue;
            row[column] = value instanceof StoredValue stored
                    ? stored.copy(insertChunk)
                    : LargeValues.write(value, insertChunk);
            bytes += sizeOf(layout, row, column) - sizes[column];
        }
        return row;
    }

    private long insertPayload(Heap heap, int flags, ByteWriter payload) {
        pacer.pace();
        long rowId = heaps.insert(heap, command, flags, payload);
        remember(heap, rowId, true);
        inserted.add(heap, payload.length());
        return rowId;
    }

    /** Goes by the stored values, so that those of dropped columns go too. */
    private void deleteLargeValues(Heap heap, long rowId, List<@Nullable Object> kept) {
        for (Object value : heap.read(rowId, (page, number, slot) -> page.values(slot))) {
            if (!(value instanceof LargeValue large) || kept.contains(large)) continue;
            LargeValues.forEachChunk(heap, large, chunk -> {
                pacer.pace();
                if (heaps.delete(heap, chunk, command) == HeapWriter.REFUSED)
                    throw heap.file().damaged(RowId.page(chunk), "a live row's large value is deleted");
                remember(heap, chunk, false);
            });
        }
    }

    private void remember(Heap heap, long rowId, boolean inserted) {
        if (undo != null) undo.add(heap, rowId, inserted);
    }

    /** Takes back what the undo log has after that mark. */
    void undoTo(int mark) {
        requireNonNull(undo).undoTo(mark, heaps, pacer::boundLog);
    }
}
