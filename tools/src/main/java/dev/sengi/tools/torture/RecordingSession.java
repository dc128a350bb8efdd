package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.Prepared;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.torture.Observation.Answer;
import dev.sengi.tools.torture.Observation.Presence;
import dev.sengi.tools.torture.Observation.Versions;
import dev.sengi.tools.torture.Observation.Window;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Runs SQL, and notes in its open transaction's record what the last statement showed and changed. */
final class RecordingSession {
    /** Which commits a statement goes by. */
    enum View {
        SNAPSHOT,
        /** As unique checks do, and a foreign key's search for the rows that refer to a deleted one. */
        LATEST
    }

    private final SqlSession session;
    private final CommitOrder order;
    private final Map<String, Prepared> prepared = new HashMap<>();

    private @Nullable RecordedTransaction transaction;
    private int visibleAtBegin;
    private @Nullable Window snapshot;
    private Window latest = new Window(0, 0);
    private Set<Integer> own = Set.of();
    private Supplier<String> statement = () -> "";

    RecordingSession(SqlSession session, CommitOrder order) {
        this.session = session;
        this.order = order;
    }

    void begin(String name, String modes) {
        transaction = new RecordedTransaction(name);
        snapshot = null;
        visibleAtBegin = order.surelyVisible();
        command("begin " + modes);
    }

    void commit() {
        try {
            if (!session.commit()) throw new TortureFailure(record().name + " was rolled back by its commit");
            order.add(record());
        } finally {
            order.afterVisible();
            transaction = null;
        }
    }

    void rollback() {
        transaction = null;
        session.rollback();
    }

    boolean isInTransaction() {
        return transaction != null;
    }

    RecordedTransaction record() {
        return requireNonNull(transaction);
    }

    /** For a statement that neither reads nor writes rows. */
    void command(String sql) {
        prepared.computeIfAbsent(sql, session::prepare).execute().close();
    }

    /** For a statement that gives whole rows. A transaction's first one takes its snapshot. */
    List<StampedRow> run(String sql, @Nullable Object... values) {
        statement = () -> sql + " " + Arrays.toString(values);
        own = Set.copyOf(record().writes.keySet());
        int visibleBefore = order.surelyVisible();
        try {
            return rowsOf(prepared.computeIfAbsent(sql, session::prepare).execute(values));
        } finally {
            latest = new Window(visibleBefore, order.perhapsVisible());
            if (snapshot == null) snapshot = new Window(visibleAtBegin, latest.to());
        }
    }

    static List<StampedRow> rowsOf(Result result) {
        try (result) {
            List<StampedRow> rows = new ArrayList<>();
            for (@Nullable Object[] row = result.next(); row != null; row = result.next()) rows.add(StampedRow.of(row));
            return rows;
        }
    }

    /** Just these rows met the condition, in the versions with those stamps. */
    void saw(View view, Predicate<StampedRow> condition, List<StampedRow> rows, ToLongFunction<StampedRow> stamp) {
        Map<Integer, Long> stamps = new HashMap<>();
        for (StampedRow row : rows) {
            if (!own.contains(row.id()) && stamps.put(row.id(), stamp.applyAsLong(row)) != null)
                throw new TortureFailure("`%s` gave row %s twice".formatted(statement.get(), row.id()));
        }
        record().reads.add(observation(view, condition, new Versions(stamps)));
    }

    /** For a condition that at most one row can meet. */
    void sawPresent(View view, Predicate<StampedRow> condition) {
        if (record().writes.values().stream().flatMap(Optional::stream).noneMatch(condition))
            record().reads.add(observation(view, condition, new Presence(true)));
    }

    void sawAbsent(View view, Predicate<StampedRow> condition) {
        record().reads.add(observation(view, condition, new Presence(false)));
    }

    /** A unique check has let the statement take a key. */
    void claimed(Predicate<StampedRow> hasKey) {
        record().claims.add(observation(View.LATEST, hasKey, new Presence(false)));
    }

    void stored(List<StampedRow> rows) {
        rows.forEach(row -> record().noteStored(row));
    }

    void deleted(List<StampedRow> rows) {
        rows.forEach(row -> record().noteDeleted(row.id()));
    }

    private Observation observation(View view, Predicate<StampedRow> condition, Answer answer) {
        return new Observation(
                condition, answer, view == View.LATEST ? latest : requireNonNull(snapshot), own, statement);
    }
}
