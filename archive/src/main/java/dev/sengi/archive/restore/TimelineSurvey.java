package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.format.Timeline;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a timeline held when it was looked at.
 *
 * @param bases oldest first
 * @param lastNumber that of its last piece, which is never below a base's last
 * @param last the last piece that is sound, if one near the end is
 */
public record TimelineSurvey(
        Timeline timeline,
        List<Base> bases,
        long lastNumber,
        @Nullable PieceHeader last) {
    static TimelineSurvey of(ArchiveReader reader, Timeline timeline, Consumer<BadObjectException> damage)
            throws IOException {
        List<Base> bases = reader.offeredBases(timeline, damage);
        long known = bases.stream().mapToLong(Base::lastPiece).max().orElse(0);
        long listed = reader.lastPieceNumber(timeline.number(), known);
        Piece last = reader.soundPieceNear(timeline, listed);
        return new TimelineSurvey(timeline, bases, Math.max(known, listed), last == null ? null : last.header());
    }

    /** Even if it has no base for that moment: an older timeline would give another history in its place. */
    boolean hadBegunBy(long micros) {
        // Of one that is damaged throughout, the start is unknown.
        boolean dated = timeline.startedMicros() > 0;
        return lastNumber > 0 && (micros == Survey.LATEST || (dated && timeline.startedMicros() <= micros));
    }

    /** Those that can give that moment or an earlier one. */
    List<Base> basesUpTo(long micros) {
        return bases.stream().filter(base -> base.micros() <= micros).toList();
    }
}
