package dev.sengi.buffer;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.error.CorruptionException;
import dev.sengi.page.FileCut;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageHeader;
import dev.sengi.page.PageImage;
import dev.sengi.page.RecordKind;
import dev.sengi.page.Rewrite;
import dev.sengi.trace.Activity;
import dev.sengi.wal.Log;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** All the page files of a database: their creation, end and redo, and their part in a checkpoint. Thread-safe. */
public final class PageFiles implements Closeable {
    /** The catalog's file may always grow, so that a full database can drop a table. */
    public static final int CATALOG_ID = 1;

    private static final int CUT_TRIES = 3;
    private static final int CUT_AND_MARK_BYTES = 64;

    private final Disk disk;
    private final Log log;
    private final BufferPool pool;
    private final SizeLimit limit;
    private final Map<Integer, PageFile> files = new ConcurrentHashMap<>();

    /** Dropped files that could not be deleted yet, as on Windows while a backup reads them. */
    private final Set<Integer> undeleted = ConcurrentHashMap.newKeySet();
    /** Files that are named like ours and are not. */
    private final Set<Integer> foreign = ConcurrentHashMap.newKeySet();
    /** For each file whose pages redo is passing over, the first of them; see {@link #isPastTheEnd}. */
    private final Map<Integer, Integer> skippedFrom = new ConcurrentHashMap<>();

    public PageFiles(Disk disk, Log log, BufferPool pool) {
        this.disk = disk;
        this.log = log;
        this.pool = pool;
        this.limit = new SizeLimit(disk, this::pageCount);
    }

    /** Of all files together. */
    public long pageCount() {
        return files.values().stream().mapToLong(PageFile::pageCount).sum();
    }

    /** A file that nothing has been logged for has no pages. */
    public PageFile get(int id) {
        PageFile known = files.get(id);
        return known != null
                ? known
                : files.computeIfAbsent(
                        id,
                        absent -> new PageFile(
                                id, disk, log, pool, id == CATALOG_ID ? () -> {} : limit::requireRoomForPage));
    }

    @Nullable
    PageFile find(int id) {
        return files.get(id);
    }

    /** In rising order. */
    public Set<Integer> ids() {
        return new TreeSet<>(files.keySet());
    }

    public PageFile create(int id) {
        // The catalog's is made before anything may be logged, and every database has one.
        if (id != CATALOG_ID) logFile(RecordKind.CREATE, id);
        PageFile file = get(id);
        file.stored.create();
        return file;
    }

    /**
     * Deletes a file that no reader can be in, and that the durable catalog does not name. A crash may leave it, or
     * redo bring it back; {@link #dropAllBut} then takes it away.
     */
    public void drop(int id) {
        // After a halt a commit may be durable although it failed, so its files must stay.
        if (log.isHalted()) return;
        try {
            logFile(RecordKind.DROP, id);
        } catch (UncheckedIOException e) {
            // The drop may be what makes room on the disk.
            Activity.note("The deletion of " + PageFile.nameOf(id) + " could not be logged", e);
        }
        delete(id);
    }

    private void logFile(RecordKind kind, int id) {
        ByteWriter record = new ByteWriter();
        record.varint(id);
        kind.append(log, 0, record);
    }

    /** As {@link #drop}, but logs nothing. */
    public void delete(int id) {
        if (log.isHalted()) return;
        skippedFrom.remove(id);
        undeleted.add(id);
        tryDelete(id);
    }

    private void tryDelete(int id) {
        // A commit that was rolled back may be the one that a crash revives, and it would need its files.
        if (log.mayReviveRevoked()) return;
        PageFile file = files.remove(id);
        try {
            if (file != null) {
                file.forgetFrom(0);
                file.stored.close();
            }
            disk.delete(PageFile.nameOf(id));
            undeleted.remove(id);
        } catch (IOException e) {
            Activity.note(PageFile.nameOf(id) + " could not be deleted, and will be tried again at each checkpoint", e);
        }
    }

    public boolean isForeign(int id) {
        return foreign.contains(id);
    }

    /** Deletes nothing if a file has pages although neither the checkpoint, which knew ids up to {@code lastId}, nor the log knows it. */
    public void dropAllBut(Set<Integer> wanted, int lastId) throws IOException {
        requireNoPageSkipped(wanted);
        Set<Integer> ids = ids();
        for (String name : disk.list()) {
            int id = PageFile.idOf(name);
            if (id < 0 || ids.contains(id)) continue;
            long length = lengthOf(name);
            // Ours grow and shrink by whole pages.
            if (length % PageHeader.PAGE_BYTES != 0 && !wanted.contains(id)) foreign.add(id);
            else if (id > lastId && length > 0 && !pool.acceptsPagesAheadOfLog()) throw newerThanTheLog(name);
            else ids.add(id);
        }
        ids.removeIf(id -> id <= 0 || wanted.contains(id));
        for (int id : ids) delete(id);
        // Their ids may be given out again, so they must be gone for good.
        for (int id : undeleted) disk.delete(PageFile.nameOf(id));
        if (!ids.isEmpty()) disk.syncDirectory();
    }

    /** Fails if redo passed over pages of one of those files, and neither a cut nor a drop followed. */
    private void requireNoPageSkipped(Set<Integer> wanted) {
        for (int id : skippedFrom.keySet()) {
            if (wanted.contains(id))
                throw new CorruptionException(
                        "The log changes a page beyond the end of %s in %s. Restore the database from a backup."
                                .formatted(PageFile.nameOf(id), disk.location()),
                        null);
        }
    }

    private long lengthOf(String name) throws IOException {
        try (DiskFile file = disk.open(name)) {
            return file.length();
        }
    }

    private CorruptionException newerThanTheLog(String name) {
        return new CorruptionException(
                "%s in %s is newer than the control file and the log. Restore the whole directory from one backup."
                        .formatted(name, disk.location()),
                null);
    }

    /** Cuts off pages that hold nothing. The caller keeps every reader and writer out of the file. */
    public void cut(PageFile file, int pageCount) {
        log.reserve(CUT_AND_MARK_BYTES);
        // The count falls first: a checkpoint that misses a forgotten page must not count it.
        file.setPageCount(pageCount);
        ByteWriter record = new ByteWriter();
        new FileCut(file.id(), pageCount).writeTo(record);
        try {
            confirm(RecordKind.CUT.append(log, 0, record));
            applyCut(file, pageCount);
        } catch (RuntimeException | Error e) {
            log.halt(e); // The pool may still hold pages beyond the count.
            throw e;
        }
    }

    /** A cut's record cannot be taken back, so a write of it that fails is tried again before the engine is halted. */
    private void confirm(long lsn) {
        for (int tries = 1; ; tries++) {
            try {
                log.flushConfirmed(lsn);
                return;
            } catch (UncheckedIOException failure) {
                if (tries == CUT_TRIES || log.isHalted()) throw failure;
            }
        }
    }

    private static void applyCut(PageFile file, int pageCount) {
        file.setPageCount(pageCount);
        file.forgetFrom(pageCount);
        file.stored.cut(pageCount);
    }

    public void redoCut(ByteReader record) {
        FileCut cut = FileCut.read(record);
        PageFile file = get(cut.fileId());
        int pageCount = cut.pageCount();
        if (pageCount <= skippedFrom.getOrDefault(file.id(), 0)) skippedFrom.remove(file.id());
        if (!isPastTheEnd(file, pageCount)) applyCut(file, pageCount);
    }

    /**
     * Whether a page lies beyond the next that the file could get. Pages are added one by one, so the log names such a page
     * only ahead of a cut or a drop that the checkpoint has already seen. Redo passes over it, which keeps a senseless number
     * from costing time or space; {@link #dropAllBut} refuses the file if neither followed.
     */
    private boolean isPastTheEnd(PageFile file, int number) {
        Integer from = skippedFrom.isEmpty() ? null : skippedFrom.get(file.id());
        if (from != null) return number >= from;
        if (number <= file.pageCount()) return false;
        long end = Math.max(file.pageCount(), file.stored.lengthInPages());
        if (number > end) skippedFrom.put(file.id(), (int) end);
        return number > end;
    }

    /** A page's first change after the redo point brings its whole content, so what the crash left is never read. */
    public void redo(LoggedChange logged, long lsn) {
        PageFile file = get(logged.fileId());
        int number = logged.pageNumber();
        if (isPastTheEnd(file, number)) return;
        Page page = latchToRedo(file, logged);
        try {
            redoOn(page, logged, lsn);
        } finally {
            page.unlatchExclusive();
        }
    }

    /** As {@link #redo} for all of one record's changes, so that a reader sees either none of them or all. */
    public void redoTogether(List<LoggedChange> changes, long lsn) {
        List<Page> latched = new ArrayList<>(changes.size());
        List<Page> pages = new ArrayList<>(changes.size());
        try {
            for (LoggedChange logged : changes) {
                PageFile file = get(logged.fileId());
                Page page = null;
                for (Page held : latched) {
                    if (held.file == file && held.number() == logged.pageNumber()) page = held;
                }
                if (page == null) {
                    page = latchToRedo(file, logged);
                    latched.add(page);
                }
                pages.add(page);
                // Whatever can fail for want of room does so before any page has changed.
                pool.reserveFrame(page, page.isLoaded());
            }
            for (int i = 0; i < changes.size(); i++) redoOn(pages.get(i), changes.get(i), lsn);
        } finally {
            latched.forEach(Page::unlatchExclusive);
        }
    }

    private static boolean replaces(LoggedChange logged) {
        return logged.image() != null || logged.change() instanceof Rewrite;
    }

    private static Page latchToRedo(PageFile file, LoggedChange logged) {
        return replaces(logged) ? file.latchUnloaded(logged.pageNumber()) : file.latchExclusive(logged.pageNumber());
    }

    private void redoOn(Page page, LoggedChange logged, long lsn) {
        pool.reserveFrame(page, !replaces(logged));
        PageImage image = logged.image();
        if (image != null) image.copyTo(page.bytes());
        PageWriter.apply(page, logged.change(), lsn);
        page.file.setHints(page.number(), PageFile.ALL_HINTS);
        if (page.number() >= page.file.pageCount()) page.file.setPageCount(page.number() + 1);
    }

    /** Writes and syncs every page whose change was logged before the call. */
    public void writeOut(BooleanSupplier unhurried) {
        pool.writeDirtyPages(new WritePacer(log, unhurried));
        for (PageFile file : files.values()) file.stored.syncIfWritten(1);

        undeleted.forEach(this::tryDelete);
        pool.reclaimer().freeUnreachable();
    }

    /** A count of files; for each, varints of id, page count, dead rows and dead bytes, then a hint byte per page. */
    public void save(ByteWriter out) {
        List<PageFile> all = List.copyOf(files.values());
        out.varint(all.size());
        for (PageFile file : all) {
            int pageCount = file.pageCount();
            out.varint(file.id());
            out.varint(pageCount);
            out.varint(file.garbage().rows());
            out.varint(file.garbage().bytes());
            for (int number = 0; number < pageCount; number++) out.u8(file.hints(number));
        }
    }

    public void restore(ByteReader in) {
        for (long left = in.varint(); left > 0; left--) {
            PageFile file = get(Math.toIntExact(in.varint()));
            int pageCount = Math.toIntExact(in.varint());
            file.garbage().add(in.varint(), in.varint());
            byte[] hints = in.bytes(pageCount);
            for (int number = 0; number < pageCount; number++) file.setHints(number, hints[number]);
            file.setPageCount(pageCount);
        }
    }

    /** Gives back the room that files were grown by in advance. For after the last checkpoint. */
    public void trim() {
        for (PageFile file : files.values()) {
            if (file.stored.isOpen()) file.stored.cut(file.pageCount());
        }
    }

    /** Closes every file, even if some fail. No reader may be inside any. */
    @Override
    public void close() throws IOException {
        IOException failure = null;
        for (PageFile file : files.values()) {
            try {
                file.stored.close();
            } catch (IOException e) {
                failure = e;
            }
        }
        files.clear();
        if (failure != null) throw failure;
    }
}
