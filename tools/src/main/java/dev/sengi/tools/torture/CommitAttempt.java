package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** One try to commit, and what the journal knows of its outcome. Times are positions of the journal. */
final class CommitAttempt {
    static final int NEVER = Integer.MAX_VALUE;

    final Event.Committing commit;
    final int startedAt;
    int acknowledgedAt = NEVER;
    int failedAt = NEVER;

    /** When the opening of the database in which it started gave way to another. */
    int reopenedAt = NEVER;

    boolean synchronous;
    boolean refused;

    private CommitAttempt(Event.Committing commit, int startedAt) {
        this.commit = commit;
        this.startedAt = startedAt;
    }

    /** In the order in which they started. */
    static List<CommitAttempt> allIn(List<Event> journal) {
        List<CommitAttempt> attempts = new ArrayList<>();
        Map<Integer, CommitAttempt> latest = new HashMap<>();
        for (int position = 0; position < journal.size(); position++) {
            Event event = journal.get(position);
            if (event instanceof Event.Committing commit) {
                CommitAttempt attempt = new CommitAttempt(commit, position);
                attempts.add(attempt);
                latest.put(commit.worker(), attempt);
            } else if (event instanceof Event.Committed committed) {
                CommitAttempt attempt = requireNonNull(latest.get(committed.worker()));
                attempt.acknowledgedAt = position;
                attempt.synchronous = committed.synchronous();
            } else if (event instanceof Event.Refused refused) {
                requireNonNull(latest.get(refused.worker())).refused = true;
            } else if (event instanceof Event.Failed failed) {
                requireNonNull(latest.get(failed.worker())).failedAt = position;
            } else if (event instanceof Event.Reopening) {
                for (CommitAttempt attempt : attempts) {
                    attempt.reopenedAt = Math.min(attempt.reopenedAt, position);
                }
            }
        }
        return attempts;
    }

    /**
     * Those that a state with these marks holds, in order. Each commit names the mark that it replaced, so a worker's
     * commits form a chain, which leads around those that failed or were lost.
     */
    static Set<CommitAttempt> shownBy(Map<Integer, Long> marks, List<CommitAttempt> attempts) {
        Map<Integer, Long> wanted = new HashMap<>(marks);
        Deque<CommitAttempt> shown = new ArrayDeque<>();
        for (int i = attempts.size() - 1; i >= 0; i--) {
            CommitAttempt attempt = attempts.get(i);
            Event.Committing commit = attempt.commit;
            if (wanted.replace(commit.worker(), commit.serial(), commit.previousSerial())) {
                if (attempt.refused) {
                    throw new TortureFailure(attempt + " was refused, but is there");
                }
                shown.addFirst(attempt);
            }
        }
        return new LinkedHashSet<>(shown);
    }

    @Override
    public String toString() {
        return "commit " + commit.serial() + " of worker " + commit.worker();
    }
}
