package dev.sengi.session;

import dev.sengi.schema.Statistics;
import java.util.Optional;

/** How a database stands with the archive that it ships to, or follows. */
public interface ArchiveStatus {
    Optional<Statistics.Archive> archiveStatistics();

    Optional<Statistics.Follower> followerStatistics();
}
