package dev.sengi.spi;

import dev.sengi.disk.Disk;
import dev.sengi.schema.Statistics;
import java.io.IOException;

/** What the module {@code archive} does for an engine. Without background work, neither side starts a thread. */
public interface ArchiveService {
    /** Refuses a place that can be no archive's, before any file is made. */
    void requireWellFormed(ArchiveOptions options, String directory);

    /** Whether a directory without a control file holds a follower's unfinished copy. */
    boolean holdsUnfinishedCopy(Disk disk) throws IOException;

    /** Reaches no archive yet. */
    Shipping ship(LogSource source, StoreOptions options);

    /** Reaches no archive yet. The disk is locked. */
    Following follow(Disk disk, StoreOptions options);

    /** One opening's shipping of its log. */
    interface Shipping extends AutoCloseable {
        /**
         * Begins. If asked, waits a moment for the archive's first answer, and throws if that says that the database may
         * not write to it.
         */
        void start(boolean reportRefusal);

        /** Returns once a restore would reach that position. Runs the check, which may throw, while it waits. */
        void awaitArchived(long lsn, Runnable checkCancelled);

        Statistics.Archive statistics();

        /** Ships the rest for as long as the archive answers. */
        @Override
        void close();
    }

    /** One opening's replay of an archive. */
    interface Following extends AutoCloseable {
        /** Gives a directory its first copy, or finishes replacing an older one. */
        void prepareDirectory() throws IOException;

        void start(Standby standby);

        /** Replays the rest, fences the archive's writer, and promotes the standby. */
        void promote();

        Statistics.Follower statistics();

        @Override
        void close();
    }
}
