package dev.sengi.statistics;

import dev.sengi.heap.Heap;
import dev.sengi.spi.ColumnStatistics;
import dev.sengi.spi.TableStatistics;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The rows of some whole pages, one drawn from each of as many equal stretches of a table. The draw is always the same. */
final class TableSample {
    private static final int MOST_PAGES = 256;
    /** Of narrow rows, fewer pages say enough. */
    private static final int MOST_ROWS = 30_000;

    private final CompiledTable table;
    private final Runnable checkCancelled;
    private final int pageCount;
    private final List<long[]> rowsByPage = new ArrayList<>();
    private long rowsSeen;

    private TableSample(CompiledTable table, Runnable checkCancelled) {
        this.table = table;
        this.checkCancelled = checkCancelled;
        pageCount = table.pageCount();
    }

    static TableStatistics take(CompiledTable table, Snapshot snapshot, Runnable checkCancelled) {
        TableSample sample = new TableSample(table, checkCancelled);
        sample.draw(snapshot);
        return sample.summarize();
    }

    private void draw(Snapshot snapshot) {
        SplittableRandom random = new SplittableRandom(pageCount);
        long stretches = Math.min(pageCount, MOST_PAGES);
        for (int i = 0; i < stretches; i++) {
            checkCancelled.run();
            int page = (int) random.nextLong(i * (long) pageCount / stretches, (i + 1L) * pageCount / stretches);
            long[] rowIds = table.heap().visibleRows(page, snapshot);
            rowsByPage.add(rowIds);
            rowsSeen += rowIds.length;
        }
    }

    private TableStatistics summarize() {
        int step = (int) (1 + rowsSeen / MOST_ROWS);
        List<long[]> read = new ArrayList<>();
        for (int i = step / 2; i < rowsByPage.size(); i += step) read.add(rowsByPage.get(i));
        Map<Integer, ColumnStatistics> columns = new HashMap<>();
        // A column at a time, so that a wide table takes no more memory than a narrow one.
        for (int i = 0; i < table.columns().size(); i++) columns.put(table.columnNumber(i), column(i, read));
        long rows = pageCount == 0 ? 0 : rowsSeen * pageCount / rowsByPage.size();
        return new TableStatistics(rows, pageCount, Map.copyOf(columns));
    }

    private ColumnStatistics column(int position, List<long[]> pages) {
        BitSet wanted = new BitSet();
        wanted.set(position);
        Heap.TupleReader<@Nullable Object[]> reader = table.reader(wanted);
        ColumnSample sample = new ColumnSample(table.layout().typeAt(position));
        for (int page = 0; page < pages.size(); page++) {
            checkCancelled.run();
            for (long rowId : pages.get(page)) sample.add(table.heap().read(rowId, reader)[position], page);
        }
        return sample.summarize(pageCount == 0 ? 1 : (double) pages.size() / pageCount);
    }
}
