package dev.sengi.spi;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Whether a database ships its log to an archive, or follows one, and how.
 *
 * @param archive where the log goes; for a follower, once it is promoted
 * @param followed where a follower's log comes from
 * @param commitsWait whether a commit returns only once the archive has it
 * @param retention for how long a moment stays within reach
 * @param maxLogBytes the most log that is kept for an archive that is behind
 * @param maxReplayDelay for how long a follower's readers may hold replay back
 * @param clock gives commits their times
 * @param service null for the one that the module {@code archive} provides
 */
public record ArchiveOptions(
        @Nullable String archive,
        @Nullable String followed,
        boolean commitsWait,
        Duration retention,
        long maxLogBytes,
        Duration maxReplayDelay,
        Clock clock,
        @Nullable ArchiveService service) {
    private static final Duration LONGEST = Duration.ofDays(36_500);
    private static final Pattern DURATION = Pattern.compile("([0-9]{1,9}) ?(ms|s|min|m|h|d)");

    public static final ArchiveOptions NONE = new ArchiveOptions(
            null, null, false, Duration.ofDays(7), 1L << 30, Duration.ofSeconds(30), Clock.systemUTC(), null);

    public ArchiveOptions {
        if ((archive != null && archive.isBlank()) || (followed != null && followed.isBlank()))
            throw invalid("An archive's place is empty. Give a directory, or s3://BUCKET/PREFIX.");
        if (retention.isNegative() || retention.isZero() || retention.compareTo(LONGEST) > 0)
            throw invalid("An archive's retention must be above zero, and at most 100 years.");
        if (maxReplayDelay.isNegative() || maxReplayDelay.compareTo(LONGEST) > 0)
            throw invalid("A follower's delay must be between zero and 100 years.");
    }

    /** Reads the value of a setting, such as {@code 7d}. */
    public static Duration duration(String setting, String text) {
        Matcher parts = DURATION.matcher(text);
        if (!parts.matches())
            throw invalid(
                    setting + " must be a whole number with one of the units ms, s, min, h and d, such as 30s or 7d.");
        long count = Long.parseLong(parts.group(1));
        return switch (parts.group(2)) {
            case "ms" -> Duration.ofMillis(count);
            case "s" -> Duration.ofSeconds(count);
            case "h" -> Duration.ofHours(count);
            case "d" -> Duration.ofDays(count);
            default -> Duration.ofMinutes(count);
        };
    }

    private static SengiException invalid(String message) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message);
    }

    public ArchiveOptions withArchive(@Nullable String place) {
        return new ArchiveOptions(place, followed, commitsWait, retention, maxLogBytes, maxReplayDelay, clock, service);
    }

    public ArchiveOptions withFollowed(@Nullable String place) {
        return new ArchiveOptions(archive, place, commitsWait, retention, maxLogBytes, maxReplayDelay, clock, service);
    }

    public ArchiveOptions withCommitsWait(boolean wait) {
        return new ArchiveOptions(archive, followed, wait, retention, maxLogBytes, maxReplayDelay, clock, service);
    }

    public ArchiveOptions withRetention(Duration age) {
        return new ArchiveOptions(archive, followed, commitsWait, age, maxLogBytes, maxReplayDelay, clock, service);
    }

    public ArchiveOptions withMaxLogBytes(long bytes) {
        return new ArchiveOptions(archive, followed, commitsWait, retention, bytes, maxReplayDelay, clock, service);
    }

    public ArchiveOptions withMaxReplayDelay(Duration delay) {
        return new ArchiveOptions(archive, followed, commitsWait, retention, maxLogBytes, delay, clock, service);
    }

    /** For tests and the torture rig, which bring their own store and time. */
    public ArchiveOptions withService(ArchiveService other, Clock otherClock) {
        return new ArchiveOptions(
                archive, followed, commitsWait, retention, maxLogBytes, maxReplayDelay, otherClock, other);
    }

    /** For a follower that has become a database of its own. */
    public ArchiveOptions promoted() {
        return withFollowed(null).withMaxReplayDelay(NONE.maxReplayDelay);
    }

    public boolean isUsed() {
        return archive != null || followed != null;
    }

    /** Whether a database that is open with those gives what these ask for. Asking for no archive fits any. */
    public boolean isMetBy(ArchiveOptions open) {
        return !isUsed() || equals(open);
    }

    /** Refuses what would be ignored, or could not be done. */
    public void requireSensible(boolean readOnly) {
        if (readOnly && isUsed())
            throw invalid("A read-only opening changes no file, so it can neither ship to an archive nor follow one.");
        if (archive == null && hasArchiveSettings())
            throw invalid("A setting of the archive is given, but no archive. Name its place too.");
        if (followed == null && !Objects.equals(maxReplayDelay, NONE.maxReplayDelay))
            throw invalid("A follower's delay is given, but no archive to follow. Name its place too.");
    }

    private boolean hasArchiveSettings() {
        return commitsWait != NONE.commitsWait || !retention.equals(NONE.retention) || maxLogBytes != NONE.maxLogBytes;
    }
}
