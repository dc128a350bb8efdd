package dev.sengi.archive.follow;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.restore.BaseUnpacker;
import dev.sengi.archive.restore.LogAfterBase;
import dev.sengi.disk.Disk;
import dev.sengi.recovery.ControlFile;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.security.SecureRandom;
import java.util.List;
import java.util.Objects;

/**
 * A follower's copy of a base, with the log that makes it consistent. It is staged beside the files that it will replace,
 * which serve readers meanwhile. Once its control file is there it is whole, and from then on each opening goes on
 * installing it.
 */
public final class Seed {
    private Seed() {}

    /** Whether the directory has no control file, and is nevertheless a follower's. */
    public static boolean isUnfinishedIn(Disk disk) throws IOException {
        List<String> names = disk.list();
        if (names.contains(ControlFile.NAME)) return false;
        return names.contains(StagingDisk.PREFIX + ControlFile.NAME)
                || names.stream().allMatch(name -> name.startsWith(StagingDisk.PREFIX) || name.equals(Disk.LOCK_FILE));
    }

    /** Runs the check, which may throw, between objects. */
    static void stage(ArchiveReader reader, Base base, Disk disk, boolean parallel, Runnable checkStopped)
            throws IOException {
        Disk staged = new StagingDisk(disk);
        discard(disk);
        byte[] state = reader.state(base);
        BaseUnpacker.unpack(reader, base, staged, parallel, done -> checkStopped.run());
        Segments segments = new Segments(staged, base.segmentBytes());
        base.control(state, base.redoLsn(), true).lineage().identify(segments);
        try (LogAfterBase log = new LogAfterBase(reader, base, base.lastPiece(), parallel)) {
            while (log.hasNext()) {
                checkStopped.run();
                LogAfterBase.Fetched fetched = log.next();
                PieceHeader header = fetched.piece().header();
                if (header.toLsn() <= base.redoLsn()) continue;
                int skipped = (int) Math.max(0, base.redoLsn() - header.fromLsn());
                byte[] records = fetched.piece().log();
                segments.write(header.fromLsn() + skipped, records, skipped, records.length - skipped);
            }
            Piece last = Objects.requireNonNull(log.reached());
            new Position(base.timeline(), 0, 0, 0, new SecureRandom().nextLong() | 1, reader.location())
                    .at(last)
                    .write(staged);
            base.control(state, last.header().toLsn(), true).write(staged);
        }
    }

    /** The control file first, or a crash could leave it without the rest. */
    static void discard(Disk disk) throws IOException {
        Disk staged = new StagingDisk(disk);
        List<String> names = staged.list();
        if (names.isEmpty()) return;
        staged.delete(ControlFile.NAME);
        staged.syncDirectory();
        for (String name : names) staged.delete(name);
        staged.syncDirectory();
    }

    /** Does nothing unless a whole copy is staged. The old files go while the old control file shows that they are old. */
    static void installIfStaged(Disk disk) throws IOException {
        List<String> staged = new StagingDisk(disk).list();
        if (!staged.contains(ControlFile.NAME)) return;
        disk.syncDirectory();
        List<String> names = disk.list();
        if (names.contains(ControlFile.NAME)) {
            for (String name : names) {
                if (name.matches("[0-9]+\\.pages|statistics") || Segments.isLogFile(name)) disk.delete(name);
            }
            disk.syncDirectory();
            disk.delete(ControlFile.NAME);
            disk.syncDirectory();
        }
        for (String name : staged) {
            if (!name.equals(ControlFile.NAME)) disk.rename(StagingDisk.PREFIX + name, name);
        }
        disk.syncDirectory();
        disk.rename(StagingDisk.PREFIX + ControlFile.NAME, ControlFile.NAME);
        disk.syncDirectory();
    }
}
