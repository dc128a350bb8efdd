package dev.sengi.tools.archive;

import dev.sengi.Options;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.cli.WrongCalls;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags by which a command's database ships its log to an archive, or follows one. */
public final class ArchiveFlags {
    private static final Pattern SIZE = Pattern.compile("(?i)([0-9]{1,6}) ?([MG])B");

    @Option(
            names = "--archive",
            paramLabel = "PLACE",
            description = "Ship the log to this directory, or to s3://BUCKET/PREFIX.")
    @Nullable
    String archive;

    @Option(names = "--archive-wait", description = "Have each commit wait until the archive has it.")
    boolean commitsWait;

    @Option(
            names = "--archive-retention",
            paramLabel = "T",
            description = "Keep each moment within reach for this long; 7d by default.")
    @Nullable
    String retention;

    @Option(
            names = "--archive-log-size",
            paramLabel = "SIZE",
            description = "Keep at most this much log for an archive that is behind; 1GB by default.")
    @Nullable
    String logSize;

    @Option(
            names = "--follow",
            paramLabel = "PLACE",
            description = "Make DB a read-only copy of this archive's database, and keep it up to date.")
    @Nullable
    String followed;

    @Option(
            names = "--follow-delay",
            paramLabel = "T",
            description = "Let a follower's readers hold it back for this long; 30s by default.")
    @Nullable
    String delay;

    public ArchiveOptions forStore() {
        return WrongCalls.blame(() -> {
            ArchiveOptions options = ArchiveOptions.NONE
                    .withArchive(archive)
                    .withFollowed(followed)
                    .withCommitsWait(commitsWait);
            if (retention != null)
                options = options.withRetention(ArchiveOptions.duration("--archive-retention", retention));
            if (delay != null) options = options.withMaxReplayDelay(ArchiveOptions.duration("--follow-delay", delay));
            return logSize == null ? options : options.withMaxLogBytes(bytesIn(logSize));
        });
    }

    public Options addTo(Options options) {
        ArchiveOptions given = forStore();
        Options tuned = options.withArchiveWait(given.commitsWait())
                .withArchiveRetention(given.retention())
                .withArchiveLogBytes(given.maxLogBytes())
                .withFollowDelay(given.maxReplayDelay());
        if (archive != null) tuned = tuned.withArchive(archive);
        return followed == null ? tuned : tuned.following(followed);
    }

    private static long bytesIn(String text) {
        Matcher size = SIZE.matcher(text);
        long count = size.matches() ? Long.parseLong(size.group(1)) : 0;
        if (count == 0) throw new UsageException("--archive-log-size must be a size such as 500MB or 4GB.");
        return count << (size.group(2).equalsIgnoreCase("M") ? 20 : 30);
    }
}
