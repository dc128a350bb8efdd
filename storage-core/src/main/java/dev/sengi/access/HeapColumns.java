package dev.sengi.access;

import dev.sengi.spi.ColumnScan;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import dev.sengi.type.ColumnDecoder;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.LargeValue;
import java.io.Reader;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** A scan of a heap that gives batches of columns. A serializable transaction reads the whole table by it. */
final class HeapColumns implements ColumnScan {
    private final TableReader source;
    private final CompiledTable table;
    private final Snapshot snapshot;
    private final CursorOwner owner;
    private final int[] columns;
    private final int pageCount;

    HeapColumns(TableReader source, CompiledTable table, Snapshot snapshot, BitSet wanted, CursorOwner owner) {
        this.source = source;
        this.table = table;
        this.snapshot = snapshot;
        this.owner = owner;
        columns = wanted.stream().toArray();
        TrackedScan tracked = newTracker();
        if (tracked != null) tracked.startOnTable();
        pageCount = table.pageCount();
    }

    private @Nullable TrackedScan newTracker() {
        return source.conflicts.isTracking() ? new TrackedScan(source.conflicts, source.guard, table, snapshot) : null;
    }

    @Override
    public int pageCount() {
        return pageCount;
    }

    @Override
    public Reader newReader() {
        return new PageRange();
    }

    private final class PageRange implements Reader {
        private final ColumnDecoder decoder = table.layout().decoder(columns);
        private final PageCopier pages = new PageCopier(
                table.heap(),
                pageCount,
                snapshot,
                newTracker(),
                decoder.defaults(),
                table.layout().typesAt(columns));

        @Override
        public void seek(int firstPage, int endPage) {
            pages.seek(firstPage, 0, endPage);
        }

        @Override
        public void skipThrough(long rowId) {
            pages.skipThrough(rowId);
        }

        @Override
        public int next() {
            while (pages.hasMore()) {
                owner.requireHolding(snapshot);
                source.locker.checkCancelled();
                source.guard.run(this::fill);
                if (pages.count > 0) return pages.count;
            }
            return 0;
        }

        private void fill() {
            pages.fill();
            decoder.start(pages.bytes, pages.offsets, pages.count);
        }

        @Override
        public void read(int column, int[] rows, int count, ColumnVector into) {
            source.guard.run(() -> {
                if (decoder.decode(column, rows, count, into)) return;
                for (int i = 0; i < count; i++) into.objects[rows[i]] = whole(column, rows[i], into.objects[rows[i]]);
                into.finishObjects(rows, count);
            });
        }

        private @Nullable Object whole(int column, int row, @Nullable Object stored) {
            if (stored == null) return null;
            Object value = table.layout().checked(stored, columns[column], pages.rowIds[row]);
            return value instanceof LargeValue ? owner.loader().load(table, new Object[] {value})[0] : value;
        }

        @Override
        public long rowId(int row) {
            return pages.rowIds[row];
        }
    }
}
