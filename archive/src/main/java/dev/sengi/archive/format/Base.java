package dev.sengi.archive.format;

import dev.sengi.recovery.ControlFile;
import dev.sengi.recovery.Lineage;
import dev.sengi.wal.Epoch;
import java.util.List;

/**
 * The manifest of a copy of the page files, which were read while they changed. Replaying its pieces from the redo point
 * mends them. It is written after its parts and those pieces, so a base that has one is whole.
 *
 * <p>Its object's fields are the database's id, the timeline's id, and then the components from {@code runStart} on. The
 * body is the checkpoint's state.
 *
 * @param lastPiece the first after which the copy is consistent
 * @param lastChecksum that piece's, which ties the base to one history
 * @param micros the moment at the end of that piece, which is the first that the base can give
 * @param pageBytes the size of its files together
 */
public record Base(
        Timeline timeline,
        String key,
        long runStart,
        long lastPiece,
        int lastChecksum,
        long micros,
        long partCount,
        long pageBytes,
        int segmentBytes,
        long salt,
        long redoLsn) {
    private static final int FIELDS = 11;

    public String name() {
        return ArchiveNames.bases(timeline.number()) + key;
    }

    /** The redo point is in this piece or a later one. */
    public long firstPiece() {
        return ArchiveNames.firstPieceOf(key);
    }

    public Envelope seal(byte[] state) {
        return Envelope.seal(
                name(),
                state,
                timeline.databaseId(),
                timeline.id(),
                runStart,
                lastPiece,
                lastChecksum,
                micros,
                partCount,
                pageBytes,
                segmentBytes,
                salt,
                redoLsn);
    }

    static Envelope envelope(Timeline timeline, String key, byte[] bytes) throws BadObjectException {
        Envelope object = Envelope.open(ArchiveNames.bases(timeline.number()) + key, bytes, FIELDS);
        timeline.requireOwns(object);
        return object;
    }

    static Base open(Timeline timeline, String key, Envelope object) throws BadObjectException {
        Base base = new Base(
                timeline,
                key,
                object.field(2),
                object.field(3),
                (int) object.field(4),
                object.field(5),
                object.field(6),
                object.field(7),
                (int) object.field(8),
                object.field(9),
                object.field(10));
        object.require(base.runStart >= 1 && base.runStart <= base.firstPiece() && base.firstPiece() <= base.lastPiece);
        object.require(base.micros >= 0 && base.partCount >= 0 && base.redoLsn >= 0 && base.redoLsn < 1L << 60);
        object.require(base.segmentBytes >= ControlFile.MIN_SEGMENT_BYTES
                && base.segmentBytes <= ControlFile.MAX_SEGMENT_BYTES);
        return base;
    }

    /** The control file of a copy whose log is durable up to that position. */
    public ControlFile control(byte[] state, long durableLsn, boolean following) {
        Lineage lineage = new Lineage(
                timeline.databaseId(), timeline.id(), following, 0, 0, List.of(new Epoch(salt, redoLsn, Epoch.OPEN)));
        return new ControlFile(segmentBytes, salt, redoLsn, durableLsn, false, lineage, state);
    }
}
