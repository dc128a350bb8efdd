package dev.sengi.archive.format;

/**
 * What a piece says of itself. Its object's fields are the database's id, the timeline's id, and then these.
 *
 * @param runStart the first piece of its run: pieces of which each starts where the one before ends. A run begins after
 *     log was lost to the archive, and needs a base of its own.
 * @param previousChecksum that of the piece before, within a run
 * @param salt seals its records; if it has none, those before it
 * @param afterMicros the moment at its start; see {@link Moments}
 * @param untilMicros every commit up to this moment is in it, or before it
 * @param lastCommitMicros the moment of the timeline's latest commit so far
 * @param successorId 0, or the id of the timeline whose promotion ends this one here
 */
public record PieceHeader(
        long number,
        long runStart,
        int previousChecksum,
        long salt,
        long fromLsn,
        long toLsn,
        long afterMicros,
        long untilMicros,
        long lastCommitMicros,
        long successorId) {
    /** Of an empty piece to follow this one, whose checksum is given. */
    public PieceHeader fence(int checksum, long successor) {
        return new PieceHeader(
                number + 1,
                runStart,
                checksum,
                salt,
                toLsn,
                toLsn,
                untilMicros,
                untilMicros,
                lastCommitMicros,
                successor);
    }
}
