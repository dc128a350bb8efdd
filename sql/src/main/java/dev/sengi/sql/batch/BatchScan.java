package dev.sengi.sql.batch;

import dev.sengi.schema.Column;
import dev.sengi.spi.ColumnScan;
import dev.sengi.spi.TableView;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads a table in morsels of a few pages. */
public final class BatchScan implements BatchSource {
    /** In place of the row that a scan is to start behind. */
    public static final long FROM_START = -1;

    private static final int MORSEL_PAGES = 32;

    private final ColumnScan.Reader reader;
    private final Batch batch;
    private final int pageCount;
    private final long behind;

    private BatchScan(ColumnScan scan, List<Place> layout, long behind) {
        this.behind = behind;
        reader = scan.newReader();
        pageCount = scan.pageCount();
        batch = new Batch(layout) {
            @Override
            ColumnVector load(int column) {
                Place.Kind kind = layout.get(column).kind();
                if (kind == Place.Kind.PRESENCE) return allPresent(column);
                if (kind == Place.Kind.VALUE) {
                    reader.read(column, selection.rows, selection.count, own(column));
                } else {
                    long[] ids = own(column).startLongs(0);
                    for (int i = 0; i < selection.count; i++) ids[selection.rows[i]] = reader.rowId(selection.rows[i]);
                }
                return own(column);
            }
        };
    }

    /**
     * The needed places of a table's slot, and of the slot for its rows' addresses.
     *
     * @param wanted the columns that the whole row has; null for all
     * @param behind the address of a row that has been read with all before it, or {@link #FROM_START}
     */
    public static Flow flow(
            BatchRun run,
            TableView table,
            int slot,
            int idSlot,
            @Nullable BitSet wanted,
            Set<Place> needed,
            long behind) {
        List<Column> columns = table.columns();
        boolean whole = needed.contains(Place.whole(slot));
        List<Place> layout = new ArrayList<>();
        BitSet read = new BitSet();
        for (int i = 0; i < columns.size(); i++) {
            Place place = Place.value(slot, i, columns.get(i).type());
            read.set(i, needed.contains(place) || (whole && (wanted == null || wanted.get(i))));
            if (read.get(i)) layout.add(place);
        }
        if (whole) layout.add(Place.presence(slot, columns.size()));
        if (needed.contains(Place.whole(idSlot))) layout.add(new Place(Place.Kind.WHOLE, idSlot, 0, SqlTypes.BIGINT));
        return Flow.deferred(run, layout, () -> {
            ColumnScan scan = run.command.scanColumns(table, read);
            int morsels = (scan.pageCount() + MORSEL_PAGES - 1) / MORSEL_PAGES;
            return Flow.of(run, layout, new Pipeline(morsels, lane -> new BatchScan(scan, layout, behind)));
        });
    }

    @Override
    public void start(int morsel) {
        reader.seek(morsel * MORSEL_PAGES, (int) Math.min(pageCount, (morsel + 1L) * MORSEL_PAGES));
        if (behind != FROM_START) reader.skipThrough(behind);
    }

    @Override
    public @Nullable Batch next() {
        batch.selection.selectFirst(reader.next());
        batch.forgetColumns();
        return batch.selection.count == 0 ? null : batch;
    }
}
