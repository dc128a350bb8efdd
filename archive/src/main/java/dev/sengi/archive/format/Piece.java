package dev.sengi.archive.format;

import dev.sengi.wal.LogRecord;

/** Whole records of the durable log, all sealed with one salt. One without records only marks the time. */
public record Piece(PieceHeader header, Envelope object) {
    /** Far more than is ever cut. It bounds what a senseless length can make a reader allocate. */
    public static final int MAX_BYTES = 64 << 20;

    private static final int FIELDS = 12;

    public static Piece seal(Timeline timeline, PieceHeader header, byte[] log) {
        return new Piece(
                header,
                Envelope.seal(
                        ArchiveNames.piece(timeline.number(), header.number()),
                        log,
                        timeline.databaseId(),
                        timeline.id(),
                        header.number(),
                        header.runStart(),
                        header.previousChecksum(),
                        header.salt(),
                        header.fromLsn(),
                        header.toLsn(),
                        header.afterMicros(),
                        header.untilMicros(),
                        header.lastCommitMicros(),
                        header.successorId()));
    }

    static Piece open(int timeline, long number, byte[] bytes) throws BadObjectException {
        Envelope object = Envelope.open(ArchiveNames.piece(timeline, number), bytes, FIELDS);
        PieceHeader header = new PieceHeader(
                object.field(2),
                object.field(3),
                (int) object.field(4),
                object.field(5),
                object.field(6),
                object.field(7),
                object.field(8),
                object.field(9),
                object.field(10),
                object.field(11));
        object.require(header.number() == number && header.runStart() >= 1 && header.runStart() <= number);
        object.require(header.fromLsn() >= 0 && header.toLsn() >= header.fromLsn() && header.toLsn() < 1L << 60);
        object.require(header.toLsn() - header.fromLsn() == object.bodyLength() && object.bodyLength() <= MAX_BYTES);
        object.require(header.afterMicros() >= 0 && header.untilMicros() >= header.afterMicros());
        return new Piece(header, object);
    }

    /** Its records' bytes, each of which has been checked. */
    public byte[] log() throws BadObjectException {
        byte[] log = object.body();
        long endLsn = header.fromLsn();
        for (LogRecord record : LogRecord.allIn(log, header.salt(), endLsn)) endLsn = record.endLsn();
        requireRecordsEndAt(endLsn);
        return log;
    }

    /** Takes where the sound records of its body end. */
    public void requireRecordsEndAt(long lsn) throws BadObjectException {
        object.require(lsn == header.toLsn());
    }

    /** Fails unless it continues the very history that the piece with that checksum and that end belongs to. */
    public void requireFollows(int checksum, long lsn) throws BadObjectException {
        if (header.previousChecksum() != checksum || header.fromLsn() != lsn)
            throw new BadObjectException(object.name(), "belongs to another history than the piece before it");
    }
}
