package dev.sengi.engine;

import dev.sengi.buffer.BufferPool;
import dev.sengi.buffer.PageFiles;
import dev.sengi.catalog.Catalog;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.codec.Malformed;
import dev.sengi.disk.DirectoryInUseException;
import dev.sengi.disk.Disk;
import dev.sengi.disk.OverlayDisk;
import dev.sengi.disk.RealDisk;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.guard.StorageErrors;
import dev.sengi.page.PageHeader;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.recovery.ControlFile;
import dev.sengi.recovery.NotADatabaseException;
import dev.sengi.recovery.Recovery;
import dev.sengi.spi.StoreOptions;
import dev.sengi.trace.Activity;
import dev.sengi.wal.Log;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The steps from a directory to an open database. A failure at any of them releases all that was taken. */
final class Opening {
    private final Disk disk;
    private final StoreOptions options;
    private final Deque<Closeable> resources = new ArrayDeque<>();

    private final ArchiveLink link;

    private Opening(Disk base, StoreOptions options) {
        this(base, options, false, () -> {});
    }

    private Opening(Disk base, StoreOptions options, boolean reopening, Runnable onHalt) {
        this.link = new ArchiveLink(base, options, reopening, onHalt);
        this.options = options;
        if (options.readOnly() && !(base instanceof OverlayDisk)) {
            OverlayDisk overlay = OverlayDisk.over(base);
            resources.push(overlay);
            this.disk = overlay;
        } else {
            this.disk = base;
        }
    }

    static Engine open(Path directory, StoreOptions options) {
        return open(diskAt(directory, options), options, false);
    }

    static Disk diskAt(Path directory, StoreOptions options) {
        requireSensible(options);
        if (options.archive().isUsed())
            ArchiveLink.serviceFor(options.archive()).requireWellFormed(options.archive(), directory.toString());
        boolean create = options.create() && !options.readOnly();
        if (Files.exists(directory) ? !Files.isDirectory(directory) : !create) {
            throw new SengiException(
                    SqlState.INVALID_CATALOG_NAME,
                    "There is no database at " + directory
                            + (Files.exists(directory)
                                    ? ": it is a file, and a database is a directory."
                                    : ". Check the path."));
        }
        try {
            return options.readOnly() ? RealDisk.openReadOnly(directory, true) : RealDisk.open(directory, create);
        } catch (IOException e) {
            throw StorageErrors.translate(new UncheckedIOException(e));
        }
    }

    static Engine open(Disk disk, StoreOptions options, boolean acceptDamage) {
        requireSensible(options);
        if (acceptDamage && !options.readOnly())
            throw new IllegalArgumentException("A damaged log may be ended early only in an overlay");
        Opening opening = new Opening(disk, options);
        return opening.attempt(() -> opening.run(acceptDamage, false));
    }

    /** The first step alone, for a caller who keeps the directory through several openings. */
    static Closeable lock(Disk disk, StoreOptions options) {
        requireSensible(options);
        Opening opening = new Opening(disk, options);
        Closeable lock = opening.attempt(opening::lock);
        release(opening.resources);
        return lock;
    }

    /** See {@link ArchiveLink} for the last two. */
    static Engine openLocked(Disk disk, StoreOptions options, boolean reopening, Runnable onHalt) {
        Opening opening = new Opening(disk, options, reopening, onHalt);
        return opening.attempt(() -> opening.run(false, true));
    }

    private interface Step<T> {
        T run() throws IOException;
    }

    private <T> T attempt(Step<T> step) {
        T result = null;
        try {
            result = step.run();
            return result;
        } catch (DirectoryInUseException e) {
            throw new SengiException(SqlState.OBJECT_IN_USE, String.valueOf(e.getMessage()), e);
        } catch (NotADatabaseException e) {
            throw new SengiException(SqlState.INVALID_CATALOG_NAME, String.valueOf(e.getMessage()), e);
        } catch (IOException e) {
            throw StorageErrors.translate(new UncheckedIOException(e));
        } catch (RuntimeException e) {
            if (!Malformed.explains(e)) throw StorageErrors.translate(e);
            throw new CorruptionException(
                    "The control file or the catalog in " + disk.location()
                            + " is malformed. Restore the database from a backup.",
                    e);
        } finally {
            if (result == null) link.close();
            if (result == null) release(resources);
        }
    }

    private static void requireSensible(StoreOptions options) {
        options.archive().requireSensible(options.readOnly());
        String problem = null;
        if (options.poolBytes() < (long) BufferPool.MIN_FRAMES * PageHeader.PAGE_BYTES)
            problem = "The pool must have at least 128 KB.";
        if (options.segmentBytes() < ControlFile.MIN_SEGMENT_BYTES
                || options.segmentBytes() > ControlFile.MAX_SEGMENT_BYTES)
            problem = "A log segment must have between 16 KB and 1 GB.";
        if (options.checkpointBytes() < 1 || options.checkpointBytes() > 1L << 40)
            problem = "The log between checkpoints must be between 1 byte and 1 TB.";
        if (problem != null) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, problem);
    }

    private Closeable lock() throws IOException {
        // Once before the lock, whose file must not be left in a directory that is not ours.
        if (!link.holdsUnfinishedCopy()) findControl();
        return disk.lock();
    }

    private Engine run(boolean acceptDamage, boolean locked) throws IOException {
        if (!locked) resources.push(lock());
        link.prepareDirectory();
        ControlFile control = findControl();
        if (control == null) control = Recovery.create(disk, options.segmentBytes());
        link.requireFits(control);

        Recovery recovery = Recovery.begin(disk, control, acceptDamage);
        Log log = recovery.log();
        resources.push(log);
        BufferPool pool = new BufferPool(log, options.poolBytes());
        resources.push(pool);
        if (acceptDamage) pool.acceptPagesAheadOfLog();
        PageFiles files = new PageFiles(disk, log, pool);
        resources.push(files);
        DurableState state = new DurableState(log, files, control, link.follows());
        if (recovery.bytesToRedo() > 0) Activity.run("recovery", disk.location(), () -> redo(recovery, state));

        Checkpointer checkpointer = new Checkpointer(disk, log, recovery.lineage(), state, options.checkpointBytes());
        int intervalsAllowed = options.background() ? 2 : 1;
        SharedState shared = new SharedState(
                log,
                pool,
                state,
                options.readOnly() || link.follows(),
                acceptDamage,
                link,
                () -> checkpointer.catchUp(intervalsAllowed));
        List<Entry> upgraded = state.formatOne.supplySequences(shared.catalog, state.sequences);
        // A file that the catalog does not name may still hold a table, if that is damaged or has yet to be replayed.
        if (!acceptDamage && !link.follows()) shared.relations.adoptFiles(shared.catalog);
        state.attach(shared);
        shared.samples.load(disk, !shared.lifecycle.isReadOnly());
        if (!control.clean()) shared.relations.suspectGarbage();
        Engine engine = new Engine(disk, options, shared, checkpointer, resources);
        if (link.follows()) link.follow(shared, state, checkpointer, engine.backends());
        if (options.readOnly() || link.follows()) return engine;
        link.keepLog(checkpointer);
        // With a page file beside it, a directory that has lost its control file is never taken for a new one.
        if (control.state().length == 0) files.create(Catalog.FILE_ID);
        checkpointer.checkpoint(false);
        List<Entry> temporary = temporarySchemas(shared.catalog);
        if (!upgraded.isEmpty() || !temporary.isEmpty())
            engine.withBackend(backend -> backend.finishOpening(upgraded, temporary));
        link.ship(shared, state, checkpointer);
        if (options.background()) engine.startBackgroundWork();
        return engine;
    }

    private static List<Entry> temporarySchemas(Catalog catalog) {
        List<Entry> temporary = new ArrayList<>();
        for (Entry entry : catalog.committedEntries()) {
            if (entry instanceof SchemaEntry schema && schema.isTemporary()) temporary.add(entry);
        }
        return temporary;
    }

    private @Nullable ControlFile findControl() throws IOException {
        return options.create() && !options.readOnly() ? ControlFile.find(disk) : ControlFile.read(disk);
    }

    private static void redo(Recovery recovery, DurableState state) {
        try {
            recovery.redo(state);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Everything is durable or left to recovery by now, so a file that fails to close costs nothing. */
    static void release(Deque<Closeable> resources) {
        while (!resources.isEmpty()) {
            try {
                resources.pop().close();
            } catch (IOException e) {
                Activity.note("A file could not be closed", e);
            }
        }
    }
}
