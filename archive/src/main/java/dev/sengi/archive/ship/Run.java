package dev.sengi.archive.ship;

import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.format.Timeline;
import org.jspecify.annotations.Nullable;

/** The unbroken series of pieces that is being written, and its newest base. Each field has one writing thread. */
final class Run {
    final Timeline timeline;
    /** The number of its first piece. */
    final long start;

    volatile Tail tail;
    volatile @Nullable Base base;

    /**
     * Where the archive ends.
     *
     * @param number that of the last piece, which is below the run's start until the run has one
     * @param lsn where the next piece starts
     */
    record Tail(long number, int checksum, long salt, long lsn, long untilMicros, long lastCommitMicros) {
        static Tail after(Piece piece) {
            PieceHeader last = piece.header();
            return new Tail(
                    last.number(),
                    piece.object().checksum(),
                    last.salt(),
                    last.toLsn(),
                    last.untilMicros(),
                    last.lastCommitMicros());
        }
    }

    Run(Timeline timeline, long start, Tail tail) {
        this.timeline = timeline;
        this.start = start;
        this.tail = tail;
    }

    /** The run that follows the piece of that number, from a later position in the log. Its moments all come later. */
    Run brokenAfter(long number, long lsn) {
        Tail last = tail;
        return new Run(timeline, number + 1, new Tail(number, 0, 0, lsn, last.untilMicros + 1, last.lastCommitMicros));
    }

    boolean hasPieces() {
        return tail.number >= start;
    }
}
