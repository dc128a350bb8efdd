package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.Moments;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.format.Timeline;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Works out the moments within reach from an archive's listing, and from a few of its pieces. */
public final class Reach {
    private Reach() {}

    /** In order of timeline and time. The objects of those names count as missing. */
    public static List<Span> spans(ArchiveReader reader, Survey survey, List<String> unsound) throws IOException {
        List<Span> spans = new ArrayList<>();
        for (TimelineSurvey timeline : survey.timelines()) addSpans(reader, timeline, unsound, spans);
        return spans;
    }

    private static void addSpans(ArchiveReader reader, TimelineSurvey survey, List<String> unsound, List<Span> spans)
            throws IOException {
        if (survey.bases().isEmpty()) return;
        int timeline = survey.timeline().number();
        NavigableSet<Long> present = new TreeSet<>(
                reader.pieceNumbers(timeline, survey.bases().get(0).firstPiece() - 1));
        for (String name : unsound) {
            if (name.startsWith(ArchiveNames.log(timeline))) present.remove(ArchiveNames.pieceIn(name));
        }
        long coveredNumber = 0;
        for (Base base : survey.bases()) {
            if (unsound.contains(base.name())) continue;
            if (base.lastPiece() <= coveredNumber) {
                Span open = spans.remove(spans.size() - 1);
                spans.add(new Span(timeline, open.from(), open.to(), open.bases() + 1));
                continue;
            }
            long number = base.firstPiece() - 1;
            while (present.contains(number + 1)) number++;
            PieceHeader end = lastOfRun(reader, survey.timeline(), base, number);
            if (end == null) continue;
            coveredNumber = end.number();
            spans.add(new Span(timeline, Moments.toInstant(base.micros()), Moments.toInstant(end.untilMicros()), 1));
        }
    }

    /** Goes back from that number, a run at a time. Null if the base's own pieces are not all there. */
    private static @Nullable PieceHeader lastOfRun(ArchiveReader reader, Timeline timeline, Base base, long number)
            throws IOException {
        for (long tried = number; tried >= base.lastPiece(); ) {
            try {
                Piece piece = reader.piece(timeline, tried);
                if (piece.header().runStart() == base.runStart()) return piece.header();
                tried = piece.header().runStart() - 1;
            } catch (BadObjectException damaged) {
                tried--;
            }
        }
        return null;
    }

    /** A sentence on what can be had instead of that moment. */
    static String advice(ArchiveReader reader, Survey survey, long micros) {
        List<Span> spans;
        try {
            spans = spans(reader, survey, List.of());
        } catch (IOException e) {
            throw Survey.unreachable(reader, e);
        }
        if (spans.isEmpty()) return "No moment is within reach.";
        Instant wanted = micros == Survey.LATEST ? Instant.MAX : Moments.toInstant(micros);
        Span before = null;
        for (Span span : spans) {
            if (!span.from().isAfter(wanted) && (before == null || !span.to().isBefore(before.to()))) before = span;
        }
        if (before == null)
            return "The first moment within reach is %s, on timeline %d."
                    .formatted(spans.get(0).from(), spans.get(0).timeline());
        return "The last moment within reach is %s, on timeline %d; restore it with --to and --timeline."
                .formatted(before.to().isAfter(wanted) ? wanted : before.to(), before.timeline());
    }
}
