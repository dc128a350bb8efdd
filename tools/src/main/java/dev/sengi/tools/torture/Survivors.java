package dev.sengi.tools.torture;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Decides which of a journal's commits a database claims to hold, and whether a crash may leave just those. */
final class Survivors {
    /** By position {@code at} of the journal, the log was durable as far as it had come at position {@code upTo}. */
    private record Durable(int upTo, int at) {
        /** A reopening starts from what was durable, so a sync after it saves nothing from before it. */
        boolean covers(CommitAttempt attempt, int endedAt) {
            return endedAt < upTo && at < attempt.reopenedAt;
        }
    }

    private Survivors() {}

    /** The commits that survived, in order. */
    static List<Event.Committing> of(List<Event> journal, Contents found) {
        List<CommitAttempt> attempts = CommitAttempt.allIn(journal);
        Set<CommitAttempt> survivors = CommitAttempt.shownBy(found.marks(), attempts);
        List<Durable> durables = durablesOf(journal, survivors);
        int horizon = Event.horizonOf(journal);
        for (CommitAttempt attempt : attempts) {
            if (survivors.contains(attempt)) {
                if (durables.stream().anyMatch(durable -> durable.covers(attempt, attempt.failedAt))) {
                    throw new TortureFailure(attempt + " failed and the database went on, but it is there");
                }
            } else if (attempt.synchronous && attempt.acknowledgedAt < horizon) {
                throw new TortureFailure(attempt + " was acknowledged, and is lost");
            } else if (durables.stream().anyMatch(durable -> durable.covers(attempt, attempt.acknowledgedAt))) {
                throw new TortureFailure(attempt + " is lost, although work that came after it is durable");
            }
        }
        return survivors.stream().map(attempt -> attempt.commit).toList();
    }

    private static List<Durable> durablesOf(List<Event> journal, Set<CommitAttempt> survivors) {
        List<Durable> durables = new ArrayList<>();
        // The log is durable from its start, so a commit that did not wait rides along with any later one.
        survivors.forEach(attempt -> durables.add(new Durable(attempt.startedAt, attempt.startedAt)));
        int horizon = Event.horizonOf(journal);
        for (int position = 0; position < journal.size(); position++) {
            Event event = journal.get(position);
            if (event instanceof Event.Flushed flushed && position < horizon) {
                durables.add(new Durable(flushed.position(), position));
            } else if (event instanceof Event.Restored) {
                durables.add(new Durable(horizon, position));
            }
        }
        return durables;
    }
}
