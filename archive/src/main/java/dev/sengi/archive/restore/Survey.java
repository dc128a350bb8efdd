package dev.sengi.archive.restore;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.format.BadObjectException;
import dev.sengi.archive.format.Moments;
import dev.sengi.archive.format.PieceHeader;
import dev.sengi.archive.format.Timeline;
import dev.sengi.archive.work.Alarm;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The timelines of an archive, oldest first, and which of them a user means. */
public record Survey(String location, List<TimelineSurvey> timelines) {
    /** In place of a moment: the archive's end. */
    public static final long LATEST = Long.MAX_VALUE;

    /** An older timeline is out of use once the newer has taken commits for so much longer. */
    private static final long RECENT_MICROS = TimeUnit.DAYS.toMicros(1);

    /** 3D000 if there is no archive at all. */
    public static Survey of(ArchiveReader reader, Consumer<BadObjectException> damage) {
        List<TimelineSurvey> timelines = new ArrayList<>();
        try {
            for (Timeline timeline : reader.timelines(damage))
                timelines.add(TimelineSurvey.of(reader, timeline, damage));
        } catch (IOException e) {
            throw unreachable(reader, e);
        }
        if (timelines.isEmpty())
            throw new SengiException(
                    SqlState.INVALID_CATALOG_NAME,
                    "There is no archive at " + reader.location() + ". Check the place.");
        return new Survey(reader.location(), timelines);
    }

    public static StorageException unreachable(ArchiveReader reader, IOException failure) {
        return new StorageException(
                SqlState.IO_ERROR,
                "The archive %s cannot be read: %s. Check its place and its store, then try again."
                        .formatted(reader.location(), Alarm.reasonOf(failure)),
                failure);
    }

    public TimelineSurvey numbered(int number) {
        return timelines.stream()
                .filter(survey -> survey.timeline().number() == number)
                .findFirst()
                .orElseThrow(() -> new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE,
                        "The archive %s has no timeline %d. `sengi archive` lists them.".formatted(location, number)));
    }

    /** The newest timeline that had begun by that moment, unless an older one was taking commits beside it. */
    public TimelineSurvey meantFor(long micros) {
        TimelineSurvey meant = timelines.get(0);
        for (TimelineSurvey survey : timelines) {
            if (survey.hadBegunBy(micros)) meant = survey;
        }
        PieceHeader end = meant.last();
        long since = Math.max(
                meant.timeline().startedMicros(),
                end == null ? 0 : Math.min(micros, end.lastCommitMicros()) - RECENT_MICROS);
        for (TimelineSurvey older : timelines.subList(0, timelines.indexOf(meant))) {
            PieceHeader last = older.last();
            if (last == null || last.successorId() != 0 || last.lastCommitMicros() <= since) continue;
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE,
                    ("The archive %s has two histories: timeline %d took commits until %s, after timeline %d had begun."
                                    + " Choose one with `sengi restore --timeline`.")
                            .formatted(
                                    location,
                                    older.timeline().number(),
                                    Moments.toInstant(last.lastCommitMicros()),
                                    meant.timeline().number()));
        }
        return meant;
    }
}
