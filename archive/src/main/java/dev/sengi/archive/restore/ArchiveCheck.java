package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveNames;
import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Base;
import dev.sengi.archive.format.BasePart;
import dev.sengi.archive.format.Piece;
import dev.sengi.archive.work.ReadAhead;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Reads every piece, and every base that is offered, and checks each by itself and against its neighbours. */
public final class ArchiveCheck {
    private final ArchiveReader reader;
    private final Consumer<String> problems;
    private final LongConsumer progress;
    private final List<String> unsound = new ArrayList<>();
    private long objects;

    /** Problems are given as sentences, and progress as the count of objects read. */
    public ArchiveCheck(ArchiveReader reader, Consumer<String> problems, LongConsumer progress) {
        this.reader = reader;
        this.problems = problems;
        this.progress = progress;
    }

    /** Returns the names of the pieces and of the bases that cannot be used. */
    public List<String> run(Survey survey) throws IOException {
        for (TimelineSurvey timeline : survey.timelines()) {
            for (Base base : timeline.bases()) checkBase(base);
            if (!timeline.bases().isEmpty()) checkPieces(timeline);
        }
        return unsound;
    }

    public long objects() {
        return objects;
    }

    private void checkBase(Base base) throws IOException {
        long bytes = 0;
        try (ReadAhead<List<BasePart.Stretch>> parts =
                new ReadAhead<>(0, base.partCount(), true, index -> reader.part(base, index))) {
            reader.state(base);
            progress.accept(++objects);
            while (parts.hasNext()) {
                for (BasePart.Stretch stretch : parts.next())
                    bytes += stretch.bytes().remaining();
                progress.accept(++objects);
            }
            if (bytes != base.pageBytes()) throw new BadObjectException(base.name(), "does not match its parts");
        } catch (BadObjectException e) {
            report(base.name(), e);
        }
    }

    private void checkPieces(TimelineSurvey survey) throws IOException {
        int timeline = survey.timeline().number();
        long first = survey.bases().get(0).firstPiece();
        List<Long> numbers = reader.pieceNumbers(timeline, 0).stream()
                .filter(number -> number <= survey.lastNumber())
                .toList();
        long expected = 0;
        Piece previous = null;
        try (ReadAhead<Piece> pieces = new ReadAhead<>(0, numbers.size(), true, index -> {
            Piece piece = reader.piece(survey.timeline(), numbers.get((int) index));
            piece.log();
            return piece;
        })) {
            for (long number : numbers) {
                if (number > Math.max(expected, first)) reportGap(timeline, Math.max(expected, first), number);
                Piece before = number == expected ? previous : null;
                expected = number + 1;
                previous = null;
                try {
                    previous = pieces.next();
                    if (before != null && previous.header().runStart() < number)
                        previous.requireFollows(
                                before.object().checksum(), before.header().toLsn());
                    checkBasesEndingIn(previous, survey);
                } catch (BadObjectException e) {
                    // Expiry may be deleting those that no base needs.
                    if (number >= first || !e.isMissing()) report(ArchiveNames.piece(timeline, number), e);
                }
                progress.accept(++objects);
            }
        }
        if (Math.max(expected, first) <= survey.lastNumber())
            reportGap(timeline, Math.max(expected, first), survey.lastNumber() + 1);
    }

    private void checkBasesEndingIn(Piece piece, TimelineSurvey survey) {
        for (Base base : survey.bases()) {
            if (base.lastPiece() == piece.header().number()
                    && base.lastChecksum() != piece.object().checksum())
                report(base.name(), new BadObjectException(base.name(), "belongs to another history than its pieces"));
        }
    }

    private void reportGap(int timeline, long from, long end) {
        problems.accept(ArchiveNames.piece(timeline, from) + " is missing"
                + (end - from > 1 ? ", as are the " + (end - from - 1) + " after it." : "."));
    }

    private void report(String name, BadObjectException problem) {
        unsound.add(name);
        problems.accept(problem.getMessage() + ".");
    }
}
