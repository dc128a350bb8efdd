package dev.sengi.recovery;

import dev.sengi.wal.Epoch;
import dev.sengi.wal.Segments;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Which database a directory holds, and which history of it. By this an archive tells its own writer from a copy.
 *
 * <pre>
 * offset  bytes  field (big-endian)
 *      0      8  the database's id
 *      8      8  the timeline's id
 *     16      1  1 if it is a follower
 *     17      8  how far an archive has confirmed the log
 *     25      8  the number of the piece that ends there
 *     33      4  count of epochs, n
 *     37    24n  epochs, oldest first: salt, first position, end
 * </pre>
 *
 * @param databaseId drawn at the first opening, and kept by backups and restores
 * @param timelineId drawn anew by a restore and by a promotion
 * @param following whether its log comes from an archive, so that it may write none of its own
 * @param archivedPiece 0 if no archive has confirmed anything
 */
public record Lineage(
        long databaseId, long timelineId, boolean following, long archivedLsn, long archivedPiece, List<Epoch> epochs) {
    /** Of a database that has not been opened in this format. */
    public static final Lineage NONE = new Lineage(0, 0, false, 0, 0, List.of());

    private static final int FIXED_BYTES = 37;
    private static final int LATEST_EPOCHS = 32;
    /** Where an archive's last piece may end. A database that is opened more often than this without it takes a base. */
    private static final int UNARCHIVED_EPOCHS = 512;

    /** With the last epoch ended at that position, and a new one begun there. */
    public Lineage opened(long salt, long lsn) {
        List<Epoch> kept = new ArrayList<>();
        int unarchived = 0;
        for (int i = 0; i < epochs.size(); i++) {
            Epoch epoch = epochs.get(i);
            long toLsn = Math.min(epoch.toLsn(), lsn);
            boolean awaited = archivedPiece > 0 && toLsn >= archivedLsn && unarchived++ < UNARCHIVED_EPOCHS;
            if (epoch.fromLsn() < toLsn && (awaited || i >= epochs.size() - LATEST_EPOCHS))
                kept.add(new Epoch(epoch.salt(), epoch.fromLsn(), toLsn));
        }
        kept.add(new Epoch(salt, lsn, Epoch.OPEN));
        SplittableRandom ids = new SplittableRandom(salt);
        return new Lineage(
                databaseId == 0 ? ids.nextLong() | 1 : databaseId,
                timelineId == 0 ? ids.nextLong() | 1 : timelineId,
                following,
                archivedLsn,
                archivedPiece,
                List.copyOf(kept));
    }

    /** The start of a history of its own, which no archive has seen. */
    public Lineage forked(long newTimelineId) {
        return new Lineage(databaseId, newTimelineId, false, 0, 0, epochs);
    }

    public Lineage asFollower() {
        return new Lineage(databaseId, timelineId, true, 0, 0, epochs);
    }

    public Lineage archivedTo(long lsn, long piece) {
        return new Lineage(databaseId, timelineId, following, lsn, piece, epochs);
    }

    /** The salt of the latest epoch. */
    public long salt() {
        return epochs.get(epochs.size() - 1).salt();
    }

    /** The epoch that wrote the byte at that position, if it is remembered. */
    public @Nullable Epoch epochAt(long lsn) {
        return epochs.stream().filter(epoch -> epoch.holds(lsn)).findFirst().orElse(null);
    }

    /** Has the headers of those segments say this. */
    public void identify(Segments segments) {
        segments.identify(databaseId, timelineId, epochs);
    }

    int bytes() {
        return FIXED_BYTES + epochs.size() * Epoch.BYTES;
    }

    void writeTo(ByteBuffer out) {
        out.putLong(databaseId).putLong(timelineId).put((byte) (following ? 1 : 0));
        out.putLong(archivedLsn).putLong(archivedPiece).putInt(epochs.size());
        for (Epoch epoch : epochs) epoch.writeTo(out);
    }

    static Lineage read(ByteBuffer in) {
        long databaseId = in.getLong();
        long timelineId = in.getLong();
        boolean following = in.get() == 1;
        long archivedLsn = in.getLong();
        long archivedPiece = in.getLong();
        List<Epoch> epochs = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) epochs.add(Epoch.read(in));
        return new Lineage(databaseId, timelineId, following, archivedLsn, archivedPiece, List.copyOf(epochs));
    }
}
