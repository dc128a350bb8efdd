package dev.sengi.tools.torture;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The model must refuse each kind of wrong outcome, or a passing run would mean nothing. */
class ModelTest {
    private static final ModelRow FIRST = new ModelRow(1, 1, null, 10, 0, 1);
    private static final ModelRow SECOND = new ModelRow(2, 2, null, 20, 0, 2);

    private final List<Event> journal = new ArrayList<>();

    /** What each worker's next commit finds in its mark. */
    private final Map<Integer, ModelRow> marks = new HashMap<>();

    @BeforeEach
    void createTables() {
        commit(0, 1, true, new Effect.Create(Tables.MARKS), new Effect.Create(Tables.MAIN));
    }

    private static ModelRow mark(int worker, long serial) {
        return new ModelRow(worker, worker, null, serial, 0, worker);
    }

    private void attempt(int worker, long serial, Effect... effects) {
        List<Effect> all = new ArrayList<>(List.of(effects));
        all.add(new Effect.Write(Tables.MARKS, marks.get(worker), mark(worker, serial)));
        journal.add(new Event.Committing(worker, serial, all));
    }

    private void commit(int worker, long serial, boolean synchronous, Effect... effects) {
        attempt(worker, serial, effects);
        journal.add(new Event.Committed(worker, synchronous));
        marks.put(worker, mark(worker, serial));
    }

    private static Effect insert(ModelRow row) {
        return new Effect.Write(Tables.MAIN, null, row);
    }

    private void settle(List<ModelRow> marksFound, ModelRow... rows) {
        new Model()
                .settle(
                        journal,
                        new Contents(
                                Map.of(Tables.MARKS, byId(marksFound), Tables.MAIN, byId(List.of(rows))), Map.of()));
    }

    private static Map<Long, ModelRow> byId(List<ModelRow> rows) {
        return rows.stream().collect(Collectors.toMap(ModelRow::id, row -> row));
    }

    @Test
    void aCommitInDoubtIsThereWhollyOrNotAtAll() {
        attempt(0, 2, insert(FIRST), insert(SECOND));
        settle(List.of(mark(0, 1)));
        settle(List.of(mark(0, 2)), FIRST, SECOND);
        assertThatThrownBy(() -> settle(List.of(mark(0, 2)), FIRST)).hasMessageContaining("ids [2]");
        assertThatThrownBy(() -> settle(List.of(mark(0, 1)), FIRST)).hasMessageContaining("ids [1]");
    }

    @Test
    void anAcknowledgedCommitMustBeThere() {
        commit(0, 2, true, insert(FIRST));
        assertThatThrownBy(() -> settle(List.of(mark(0, 1)))).hasMessageContaining("acknowledged");
    }

    @Test
    void aRefusedCommitMustNotBe() {
        attempt(0, 2, insert(FIRST));
        journal.add(new Event.Refused(0));
        assertThatThrownBy(() -> settle(List.of(mark(0, 2)), FIRST)).hasMessageContaining("refused");
    }

    @Test
    void aCommitThatDidNotWaitIsLostOnlyWithAllThatFollows() {
        commit(0, 2, false, insert(FIRST));
        attempt(1, 1);
        settle(List.of(mark(0, 1)));
        assertThatThrownBy(() -> settle(List.of(mark(0, 1), mark(1, 1)))).hasMessageContaining("came after");
        journal.add(new Event.Flushed(journal.size()));
        assertThatThrownBy(() -> settle(List.of(mark(0, 1)))).hasMessageContaining("came after");
    }

    @Test
    void aBackupHoldsAllThatCameBeforeItsStart() {
        commit(0, 2, false);
        Event restored = new Event.Restored(journal.size());
        commit(0, 3, true);
        journal.add(restored);
        settle(List.of(mark(0, 2)));
        assertThatThrownBy(() -> settle(List.of(mark(0, 1)))).hasMessageContaining("lost");
    }

    @Test
    void aDuplicateIsCaughtEvenIfItWasDeletedAgain() {
        ModelRow twin = new ModelRow(2, FIRST.code(), null, 0, 0, 2);
        commit(0, 2, true, insert(FIRST));
        commit(1, 1, true, insert(twin));
        commit(1, 2, true, new Effect.Write(Tables.MAIN, twin, null));
        assertThatThrownBy(() -> settle(List.of(mark(0, 2), mark(1, 2)), FIRST)).hasMessageContaining("had the code");
    }

    @Test
    void anUpdateMustStartFromTheLatestVersion() {
        commit(0, 2, true, insert(FIRST), new Effect.Write(Tables.MAIN, FIRST, FIRST.numbered(7)));
        commit(1, 1, true, new Effect.Write(Tables.MAIN, FIRST, FIRST.numbered(8)));
        assertThatThrownBy(() -> settle(List.of(mark(0, 2), mark(1, 1)), FIRST.numbered(8)))
                .hasMessageContaining("was then");
    }

    @Test
    void aFinishedOnlineBuildMustBeThere() {
        journal.add(new Event.OnlineStarted());
        settle(List.of(mark(0, 1)));
        journal.add(new Event.OnlineFinished(true));
        assertThatThrownBy(() -> settle(List.of(mark(0, 1)))).hasMessageContaining(Tables.ONLINE_INDEX);
    }

    @Test
    void aFailedCommitIsThereOnlyIfTheDatabaseDidNotGoOn() {
        attempt(0, 2, insert(FIRST));
        journal.add(new Event.Failed(0));
        settle(List.of(mark(0, 2)), FIRST);
        commit(1, 1, true);
        settle(List.of(mark(0, 1), mark(1, 1)));
        assertThatThrownBy(() -> settle(List.of(mark(0, 2), mark(1, 1)), FIRST)).hasMessageContaining("went on");
        journal.add(journal.size() - 2, new Event.Reopening());
        settle(List.of(mark(0, 2), mark(1, 1)), FIRST);
    }

    @Test
    void aReopeningMayLoseOnlyCommitsThatDidNotWait() {
        commit(0, 2, false, insert(FIRST));
        journal.add(new Event.Reopening());
        marks.put(0, mark(0, 1));
        commit(0, 3, true, insert(SECOND));
        settle(List.of(mark(0, 3)), SECOND);
        journal.add(new Event.Reopening());
        assertThatThrownBy(() -> settle(List.of(mark(0, 1)))).hasMessageContaining("acknowledged");
    }

    /** Checks a read by worker 1, whose snapshot shows worker 0's commits up to that one. */
    private void read(int since, long serial, List<Effect> own, Search search, ModelRow... rows) {
        List<Event> events = new ArrayList<>(journal);
        events.add(new Event.Read(1, since, Map.of(0, serial), own, search, List.of(rows)));
        ReadChecker.check(events, table -> List.of());
    }

    @Test
    void aReadGivesJustTheRowsOfItsSnapshot() {
        commit(0, 2, true, insert(FIRST));
        commit(0, 3, true, insert(SECOND));
        Search all = Search.all(Tables.MAIN);
        read(0, 2, List.of(), all, FIRST);
        read(0, 3, List.of(), new Search(Tables.MAIN, ModelRow.CODE, 2, 2), SECOND);
        assertThatThrownBy(() -> read(0, 2, List.of(), all, FIRST, SECOND)).hasMessageContaining("got [" + SECOND);
        assertThatThrownBy(() -> read(0, 2, List.of(), all, FIRST, FIRST)).hasMessageContaining("got [" + FIRST);
        assertThatThrownBy(() -> read(0, 3, List.of(), all, FIRST)).hasMessageContaining("missed [" + SECOND);
        assertThatThrownBy(() -> read(journal.size(), 2, List.of(), all, FIRST)).hasMessageContaining("does not show");
    }

    @Test
    void aReadShowsItsOwnTransactionsWrites() {
        commit(0, 2, true, insert(FIRST));
        List<Effect> own = List.of(new Effect.Write(Tables.MAIN, FIRST, SECOND));
        Search all = Search.all(Tables.MAIN);
        read(0, 2, own, all, SECOND);
        assertThatThrownBy(() -> read(0, 2, own, all, FIRST)).hasMessageContaining("missed [" + SECOND);
    }
}
