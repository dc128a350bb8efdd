package dev.sengi.tools.torture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.tools.torture.Observation.Answer;
import dev.sengi.tools.torture.Observation.Presence;
import dev.sengi.tools.torture.Observation.Versions;
import dev.sengi.tools.torture.Observation.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Histories made by hand. They start with rows 1 and 2, at places 1 and 2, and a stamp is its writer's position. */
class DependencyGraphTest {
    private final List<RecordedTransaction> committed = new ArrayList<>();

    private static StampedRow row(int id, int place, long stamp) {
        return new StampedRow(id, id, place, 0, false, 0, 0, stamp);
    }

    private RecordedTransaction write(int id, int place) {
        RecordedTransaction writer = commit();
        writer.writes.put(id, Optional.of(row(id, place, writer.position)));
        return writer;
    }

    private RecordedTransaction commit() {
        RecordedTransaction next = new RecordedTransaction("t" + (committed.size() + 1));
        committed.add(next);
        next.position = committed.size();
        return next;
    }

    private static void read(RecordedTransaction reader, int place, int from, int to, Answer answer) {
        reader.reads.add(new Observation(
                row -> row.place() == place, answer, new Window(from, to), Set.of(), () -> "place " + place));
    }

    private static Answer only(int id, long stamp) {
        return new Versions(Map.of(id, stamp));
    }

    private long check() {
        DependencyGraph graph = new DependencyGraph(Map.of(1, row(1, 1, 0), 2, row(2, 2, 0)), committed);
        graph.requireNoCycle();
        return graph.edgeCount();
    }

    @Test
    void writeSkewThroughEmptyRangesIsACycle() {
        read(write(3, 8), 9, 0, 0, new Versions(Map.of()));
        read(write(4, 9), 8, 0, 0, new Versions(Map.of()));
        assertThatThrownBy(this::check)
                .hasMessageContainingAll("t1 precedes t2 (rw of row 4 by `place 9`)", "t2 precedes t1 (rw of row 3");
    }

    @Test
    void aLostUpdateIsACycle() {
        write(1, 1);
        read(write(1, 1), 1, 0, 0, only(1, 0));
        assertThatThrownBy(this::check).hasMessageContainingAll("cycle", "t1 precedes t2 (ww of row 1)");
    }

    @Test
    void aReaderThatSeesOnlyTheLaterWriterClosesACycle() {
        write(1, 1);
        read(write(2, 2), 1, 0, 0, only(1, 0));
        assertThat(check()).isEqualTo(1);
        RecordedTransaction report = commit();
        read(report, 1, 0, 2, only(1, 1));
        read(report, 2, 0, 2, only(2, 0));
        assertThatThrownBy(this::check).hasMessageContainingAll("cycle", "t1 precedes t3 (wr of row 1");
    }

    @Test
    void aChangeOutsideWhatWasLearnedIsNoDependency() {
        read(write(1, 1), 9, 0, 0, new Versions(Map.of()));
        read(write(2, 2), 1, 0, 0, new Presence(true));
        assertThat(check()).isZero();
    }

    @Test
    void aReadThatNoStateExplainsFails() {
        write(1, 1);
        read(commit(), 1, 1, 1, only(1, 0));
        assertThatThrownBy(this::check).hasMessageContaining("but the rows were {1=1}");
    }
}
