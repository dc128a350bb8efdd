package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Decides which of a journal's commits a database claims to hold, and whether a crash may leave just those. */
final class Survivors {
    private static final int NEVER = Integer.MAX_VALUE;

    private static final class Attempt {
        final Event.Committing commit;
        final int startedAt;
        int acknowledgedAt = NEVER;
        boolean promised;
        boolean refused;

        Attempt(Event.Committing commit, int startedAt) {
            this.commit = commit;
            this.startedAt = startedAt;
        }

        @Override
        public String toString() {
            return "commit " + commit.serial() + " of worker " + commit.worker();
        }
    }

    private final List<Attempt> attempts = new ArrayList<>();

    /** Whatever was acknowledged before this position must be there. */
    private int durableBefore;

    private Survivors(List<Event> journal) {
        Map<Integer, Attempt> latest = new HashMap<>();
        int horizon = Event.horizonOf(journal);
        for (int position = 0; position < journal.size(); position++) {
            Event event = journal.get(position);
            if (event instanceof Event.Committing commit) {
                Attempt attempt = new Attempt(commit, position);
                attempts.add(attempt);
                latest.put(commit.worker(), attempt);
            } else if (event instanceof Event.Committed committed) {
                Attempt attempt = requireNonNull(latest.get(committed.worker()));
                attempt.acknowledgedAt = position;
                attempt.promised = position < horizon && committed.synchronous();
            } else if (event instanceof Event.Refused refused) {
                requireNonNull(latest.get(refused.worker())).refused = true;
            } else if (event instanceof Event.Flushed flushed && position < horizon) {
                durableBefore = Math.max(durableBefore, flushed.position());
            } else if (event instanceof Event.Restored) {
                durableBefore = horizon;
            }
        }
    }

    /** The commits that survived, in order. */
    static List<Event.Committing> of(List<Event> journal, Contents found) {
        return new Survivors(journal).in(found);
    }

    private List<Event.Committing> in(Contents found) {
        List<Event.Committing> survivors = new ArrayList<>();
        List<Attempt> lost = new ArrayList<>();
        for (Attempt attempt : attempts) {
            long mark = found.markOf(attempt.commit.worker());
            if (attempt.refused) {
                if (attempt.commit.serial() == mark) {
                    throw new TortureFailure(attempt + " was refused, but is there");
                }
            } else if (attempt.commit.serial() <= mark) {
                survivors.add(attempt.commit);
                // The log is durable from its start, so a commit that did not wait rides along with any later one.
                durableBefore = Math.max(durableBefore, attempt.startedAt);
            } else {
                lost.add(attempt);
            }
        }
        for (Attempt attempt : lost) {
            if (attempt.promised) {
                throw new TortureFailure(attempt + " was acknowledged, and is lost");
            }
            if (attempt.acknowledgedAt < durableBefore) {
                throw new TortureFailure(attempt + " is lost, although work that came after it is durable");
            }
        }
        return survivors;
    }
}
