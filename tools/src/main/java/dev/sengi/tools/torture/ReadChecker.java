package dev.sengi.tools.torture;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Holds each read of a journal against the rows that its snapshot and its own transaction give. */
final class ReadChecker {
    private final List<CommitAttempt> attempts;
    private final Function<String, Collection<ModelRow>> rowsAtStart;

    /** The latest table that was worked out. The reads of one statement come one after another, and share it. */
    private List<ModelRow> visible = List.of();

    private @Nullable View latest;

    private record View(String table, int since, Map<Integer, Long> marks, List<Effect> own) {}

    private ReadChecker(List<Event> journal, Function<String, Collection<ModelRow>> rowsAtStart) {
        this.attempts = CommitAttempt.allIn(journal);
        this.rowsAtStart = rowsAtStart;
    }

    /** Takes what each table held when the journal began. */
    static void check(List<Event> journal, Function<String, Collection<ModelRow>> rowsAtStart) {
        ReadChecker checker = new ReadChecker(journal, rowsAtStart);
        for (int position = 0; position < journal.size(); position++) {
            if (journal.get(position) instanceof Event.Read read) {
                checker.check(read, position);
            }
        }
    }

    private void check(Event.Read read, int position) {
        Search search = read.search();
        View view = new View(search.table(), read.since(), read.marks(), read.own());
        if (!view.equals(latest)) {
            visible = rowsOf(view, position);
            latest = view;
        }
        List<ModelRow> surplus = new ArrayList<>(read.rows());
        List<ModelRow> missed = new ArrayList<>();
        for (ModelRow row : visible) {
            if (search.matches(row) && !surplus.remove(row)) {
                missed.add(row);
            }
        }
        if (!missed.isEmpty() || !surplus.isEmpty()) {
            throw new TortureFailure("worker %d read %s as of the commits %s: it missed %s, and should not have got %s"
                    .formatted(read.worker(), search, new TreeMap<>(read.marks()), missed, surplus));
        }
    }

    private List<ModelRow> rowsOf(View view, int position) {
        Set<CommitAttempt> seen = CommitAttempt.shownBy(view.marks, attempts);
        for (CommitAttempt attempt : attempts) {
            boolean mayBeLost = !attempt.synchronous && attempt.reopenedAt < position;
            if (attempt.acknowledgedAt < view.since && !mayBeLost && !seen.contains(attempt)) {
                throw new TortureFailure("a snapshot taken after " + attempt + " was acknowledged does not show it");
            }
        }
        // Not by id: under repeatable read an own row may share it with one that was deleted after the snapshot.
        Set<ModelRow> rows = new LinkedHashSet<>(rowsAtStart.apply(view.table));
        seen.forEach(attempt -> attempt.commit.effects().forEach(effect -> apply(effect, view.table, rows)));
        view.own.forEach(effect -> apply(effect, view.table, rows));
        return List.copyOf(rows);
    }

    private static void apply(Effect effect, String table, Set<ModelRow> rows) {
        if (effect instanceof Effect.Write write) {
            if (write.table().equals(table)) {
                rows.remove(write.before());
                if (write.after() != null) {
                    rows.add(write.after());
                }
            }
        } else if (effect.equals(new Effect.Truncate(table)) || effect.equals(new Effect.Drop(table))) {
            rows.clear();
        }
    }
}
