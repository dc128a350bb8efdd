package dev.sengi.engine;

import static java.util.Objects.requireNonNull;

import dev.sengi.disk.Disk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.page.PageHeader;
import dev.sengi.recovery.Checkpointer;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.Statistics;
import dev.sengi.session.ArchiveStatus;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.ArchiveService;
import dev.sengi.spi.LogSource;
import dev.sengi.spi.StoreOptions;
import java.io.Closeable;
import java.io.IOException;
import java.time.Clock;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What ties one opening to an archive, if anything does: the shipping of its log, or the replay of another's. */
final class ArchiveLink implements ArchiveStatus, Closeable {
    private final Disk disk;
    private final StoreOptions options;
    private final boolean reopening;
    private final Runnable onHalt;
    private ArchiveService.@Nullable Shipping shipping;
    private ArchiveService.@Nullable Following following;
    private @Nullable LiveReplay replay;

    /**
     * @param reopening whether it is to replace an engine that has halted
     * @param onHalt has a follower opened again, which must not wait for its next reader
     */
    ArchiveLink(Disk disk, StoreOptions options, boolean reopening, Runnable onHalt) {
        this.disk = disk;
        this.options = options;
        this.reopening = reopening;
        this.onHalt = onHalt;
    }

    static ArchiveService serviceFor(ArchiveOptions options) {
        ArchiveService given = options.service();
        if (given != null) return given;
        return ServiceLoader.load(ArchiveService.class, ArchiveService.class.getClassLoader())
                .findFirst()
                .orElseThrow(() -> new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "An archive needs the library dev.sengi:sengi-archive. Add it to the class path."));
    }

    Clock clock() {
        return options.archive().clock();
    }

    boolean follows() {
        return options.archive().followed() != null;
    }

    boolean holdsUnfinishedCopy() throws IOException {
        return follows() && serviceFor(options.archive()).holdsUnfinishedCopy(disk);
    }

    /** For before the control file is read. */
    void prepareDirectory() throws IOException {
        if (!follows()) return;
        following = serviceFor(options.archive()).follow(disk, options);
        following.prepareDirectory();
    }

    /** A follower that wrote would be a second history under its writer's name. */
    void requireFits(ControlFile control) {
        if (control.lineage().following() && !follows() && !options.readOnly()) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    disk.location() + " is a follower. Open it with the archive that it follows, or read-only, or"
                            + " make it a database of its own with `sengi promote`.");
        }
    }

    void follow(SharedState shared, DurableState state, Checkpointer checkpointer, Iterable<Backend> backends) {
        replay = new LiveReplay(shared, state, checkpointer, backends, options, onHalt);
        requireNonNull(following).start(replay);
    }

    /** For before the opening's checkpoint, which would recycle what a crash left unshipped. */
    void keepLog(Checkpointer checkpointer) {
        if (options.archive().archive() != null)
            checkpointer.keepForArchive(options.archive().maxLogBytes());
    }

    void ship(SharedState shared, DurableState state, Checkpointer checkpointer) {
        if (options.archive().archive() == null) return;
        LogSource source = new LogSource(
                disk,
                shared.log,
                checkpointer,
                state::owns,
                () -> shared.files.pageCount() * PageHeader.PAGE_BYTES,
                shared.lifecycle::fence);
        ArchiveService.Shipping started = serviceFor(options.archive()).ship(source, options);
        shipping = started;
        started.start(!reopening);
        shared.commits.archiveTo(started, options.archive().commitsWait());
    }

    <T> T withReplayPaused(Supplier<T> work) {
        return replay == null ? work.get() : replay.whilePaused(work);
    }

    void promote() {
        if (following == null) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    disk.location() + " is not following an archive, so there is nothing to promote.");
        }
        following.promote();
    }

    boolean mayBePromoted() {
        return replay != null && replay.mayBePromoted();
    }

    @Override
    public Optional<Statistics.Archive> archiveStatistics() {
        return Optional.ofNullable(shipping).map(ArchiveService.Shipping::statistics);
    }

    @Override
    public Optional<Statistics.Follower> followerStatistics() {
        return Optional.ofNullable(following).map(ArchiveService.Following::statistics);
    }

    /** Closing again does nothing. */
    @Override
    public void close() {
        if (shipping != null) shipping.close();
        if (following != null) following.close();
        if (replay != null) replay.stop();
    }
}
