package dev.sengi.statistics;

import dev.sengi.disk.Disk;
import dev.sengi.heap.Heap;
import dev.sengi.heap.Turnover;
import dev.sengi.schema.Column;
import dev.sengi.spi.TableStatistics;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.Relations;
import dev.sengi.trace.Activity;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The last sample of each of a database's tables, by the id of its file. So a rewritten table has none. Thread-safe. */
public final class StatisticsStore {
    /** So few rows change no plan. */
    private static final int FEW_ROWS = 50;

    private static final int STALE_SHARE = 10;

    /** The bytes as one definition of the table reads them. */
    private record Decoded(List<Column> columns, @Nullable TableStatistics statistics) {}

    private static final class Kept {
        final int tableId;
        final byte[] bytes;
        /** The heap's {@link Turnover} when the sample was taken. */
        final long changes;

        final long growth;
        volatile @Nullable Decoded decoded;
        volatile long changesWhenSaved;

        Kept(int tableId, byte[] bytes, long changes, long growth) {
            this.tableId = tableId;
            this.bytes = bytes;
            this.changes = changes;
            this.growth = growth;
        }
    }

    private final Relations relations;
    private final Map<Integer, Kept> byFile = new ConcurrentHashMap<>();
    private final ReentrantLock saving = new ReentrantLock();
    private volatile @Nullable Disk home;
    private volatile boolean unsaved;

    public StatisticsStore(Relations relations) {
        this.relations = relations;
    }

    /** Takes what an earlier opening saved. Unless it is writable, nothing will be saved. */
    public void load(Disk disk, boolean writable) {
        for (StatisticsFile.Item item : StatisticsFile.read(disk)) {
            if (relations.findHeap(item.fileId()) == null) unsaved = true;
            else byFile.put(item.fileId(), new Kept(item.tableId(), item.bytes(), -item.changes(), 0));
        }
        if (writable) home = disk;
    }

    @Nullable
    TableStatistics latest(CompiledTable table) {
        Kept kept = byFile.get(table.fileId());
        return kept == null ? null : decoded(kept, table);
    }

    @SuppressWarnings("ReferenceEquality") // The usual case, which spares comparing the columns.
    private static @Nullable TableStatistics decoded(Kept kept, CompiledTable table) {
        Decoded known = kept.decoded;
        if (known != null && known.columns == table.columns()) return known.statistics;
        if (kept.tableId != table.id()) return null;
        TableStatistics statistics = StatisticsCodec.decode(table, kept.bytes);
        if (known != null && Objects.equals(known.statistics, statistics)) statistics = known.statistics;
        kept.decoded = new Decoded(table.columns(), statistics);
        return statistics;
    }

    /** Null if the table has gained or lost half its rows since, or has doubled or halved its pages. */
    @Nullable
    TableStatistics current(CompiledTable table) {
        Kept kept = byFile.get(table.fileId());
        TableStatistics statistics = kept == null ? null : decoded(kept, table);
        if (kept == null || statistics == null) return null;
        long pages = table.pageCount();
        long moved = Math.abs(table.heap().turnover().growth() - kept.growth);
        boolean far = pages > 2L * statistics.pages()
                || 2 * pages < statistics.pages()
                || moved > FEW_ROWS + pages + statistics.rows() / 2;
        return far ? null : statistics;
    }

    /** Whether the file has statistics to keep up, or is large enough to be given some. */
    boolean mayBeStale(int fileId, int fewestPages) {
        Heap heap = relations.findHeap(fileId);
        return heap != null && (byFile.containsKey(fileId) || heap.file().pageCount() >= fewestPages);
    }

    /** Whether a tenth of the rows have changed since the last sample, or it lacks a column. */
    boolean isStale(CompiledTable table) {
        TableStatistics statistics = current(table);
        Kept kept = byFile.get(table.fileId());
        if (statistics == null || kept == null) return true;
        boolean lacksColumn = !statistics.columns().isEmpty()
                && statistics.columns().size() < table.columns().size();
        return lacksColumn
                || table.heap().turnover().changes() - kept.changes > FEW_ROWS + statistics.rows() / STALE_SHARE;
    }

    /** Keeps what the work finds. Commits during it count as changes since. */
    TableStatistics replace(CompiledTable table, Supplier<TableStatistics> sampling) {
        Turnover turnover = table.heap().turnover();
        long changes = turnover.changes();
        long growth = turnover.growth();
        TableStatistics statistics = sampling.get();
        Kept kept = new Kept(table.id(), StatisticsCodec.encode(table, statistics), changes, growth);
        kept.decoded = new Decoded(table.columns(), statistics);
        byFile.put(table.fileId(), kept);
        unsaved = true;
        return statistics;
    }

    boolean hasUnsaved() {
        return unsaved && home != null;
    }

    /** Saves if there is any news, be it only the counts of changes, which a program that runs briefly must not lose. */
    public void saveAtClose() {
        byFile.forEach((fileId, kept) -> {
            Heap heap = relations.findHeap(fileId);
            if (heap != null && heap.turnover().changes() - kept.changesWhenSaved > FEW_ROWS) unsaved = true;
        });
        save();
    }

    /** Forgets the dropped tables, and writes the file if that or a sample has changed it. A failure is only noted. */
    void save() {
        saving.lock();
        try {
            if (byFile.keySet().removeIf(fileId -> relations.findHeap(fileId) == null)) unsaved = true;
            Disk disk = home;
            if (disk == null || !unsaved) return;
            unsaved = false;
            StatisticsFile.write(disk, items());
        } catch (IOException e) {
            Activity.note("The statistics could not be saved, so the next opening will sample again", e);
        } finally {
            saving.unlock();
        }
    }

    private List<StatisticsFile.Item> items() {
        List<StatisticsFile.Item> items = new ArrayList<>();
        byFile.forEach((fileId, kept) -> {
            Heap heap = relations.findHeap(fileId);
            if (heap == null) return;
            long changes = heap.turnover().changes();
            kept.changesWhenSaved = changes;
            items.add(new StatisticsFile.Item(kept.tableId, fileId, changes - kept.changes, kept.bytes));
        });
        return items;
    }
}
