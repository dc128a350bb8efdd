package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.tools.torture.Observation.Presence;
import dev.sengi.tools.torture.Observation.Versions;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which of a round's committed transactions must come before which in any serial order. It is built from what their
 * clients saw and from the order of the commits, and asks the engine nothing.
 *
 * <p>A row's writers follow one another (ww). A read follows the writes that it saw (wr), and precedes those that it
 * did not (rw), where a write counts if the row met the read's condition before it or after it. Only the nearest such
 * write of each row gets an edge, because the ww edges lead on to the others.
 */
final class DependencyGraph {
    private final Map<Integer, RowHistory> rows = new TreeMap<>();
    private final Map<RecordedTransaction, Node> nodes = new LinkedHashMap<>();
    private long edgeCount;

    private static final class Node {
        final String name;
        final Map<Node, Supplier<String>> reasonsByPredecessor = new LinkedHashMap<>();
        final List<Node> successors = new ArrayList<>();
        int unplacedPredecessors;

        Node(String name) {
            this.name = name;
        }
    }

    /** Fails if a read gave what no state of the database can explain. */
    DependencyGraph(Map<Integer, StampedRow> rowsAtStart, List<RecordedTransaction> committed) {
        rowsAtStart.forEach((id, row) -> rows.put(id, new RowHistory(row)));
        committed.forEach(transaction -> nodes.put(transaction, new Node(transaction.name)));
        committed.stream()
                .sorted(Comparator.comparingInt(transaction -> transaction.position))
                .forEach(this::addWrites);
        for (RecordedTransaction reader : committed) {
            reader.reads.forEach(read -> addRead(reader, read));
            reader.claims.forEach(claim -> addRead(reader, claim));
        }
    }

    private void addWrites(RecordedTransaction writer) {
        if (writer.position == 0 && !writer.writes.isEmpty())
            throw new TortureFailure(writer.name + " wrote rows, and logged no commit");
        writer.writes.forEach((id, version) -> {
            RowHistory row = rows.computeIfAbsent(id, absent -> new RowHistory(null));
            if (writer.leftNothingOf(id) || (version.isEmpty() && row.at(writer.position) == null)) return;
            addEdge(row.lastUpTo(writer.position, (old, next) -> true), writer, () -> "ww of row " + id);
            row.add(writer, version.orElse(null));
        });
    }

    /** Where several states explain the read, only the edges that all of them agree on are added. */
    private void addRead(RecordedTransaction reader, Observation read) {
        int from = read.window().from();
        int to = read.window().to();
        while (from <= to && !explains(from, read)) from++;
        if (from > to)
            throw new TortureFailure("%s got %s from `%s`, but the rows were %s"
                    .formatted(reader.name, read.answer(), read.statement().get(), stampsAt(to, read)));
        while (to > from && !explains(to, read)) to--;
        RowHistory.Change matters = read.answer() instanceof Presence
                ? (old, next) -> meets(old, read) != meets(next, read)
                : (old, next) -> meets(old, read) || meets(next, read);
        for (Map.Entry<Integer, RowHistory> row : rows.entrySet()) {
            int id = row.getKey();
            if (read.own().contains(id)) continue;
            addEdge(row.getValue().lastUpTo(from, matters), reader, () -> reason("wr", id, read));
            addEdge(reader, row.getValue().firstAfter(to, matters), () -> reason("rw", id, read));
        }
    }

    private boolean explains(int position, Observation read) {
        Map<Integer, Long> stamps = stampsAt(position, read);
        return read.answer()
                .equals(read.answer() instanceof Presence ? new Presence(!stamps.isEmpty()) : new Versions(stamps));
    }

    private Map<Integer, Long> stampsAt(int position, Observation read) {
        Map<Integer, Long> stamps = new HashMap<>();
        rows.forEach((id, row) -> {
            StampedRow version = row.at(position);
            if (version != null && meets(version, read) && !read.own().contains(id)) stamps.put(id, version.stamp());
        });
        return stamps;
    }

    private static boolean meets(@Nullable StampedRow version, Observation read) {
        return version != null && read.condition().test(version);
    }

    private static String reason(String kind, int id, Observation read) {
        return "%s of row %s by `%s`".formatted(kind, id, read.statement().get());
    }

    private void addEdge(
            @Nullable RecordedTransaction earlier, @Nullable RecordedTransaction later, Supplier<String> reason) {
        if (earlier == null || later == null || earlier == later) return;
        Node from = requireNonNull(nodes.get(earlier));
        Node to = requireNonNull(nodes.get(later));
        if (to.reasonsByPredecessor.putIfAbsent(from, reason) != null) return;
        from.successors.add(to);
        edgeCount++;
    }

    long edgeCount() {
        return edgeCount;
    }

    Map<Integer, StampedRow> rowsAtEnd() {
        Map<Integer, StampedRow> last = new TreeMap<>();
        rows.forEach((id, row) -> {
            StampedRow version = row.at(Integer.MAX_VALUE);
            if (version != null) last.put(id, version);
        });
        return last;
    }

    /** Places each transaction once all its predecessors are placed. Those that are left are in a cycle, or behind one. */
    void requireNoCycle() {
        Deque<Node> placeable = new ArrayDeque<>();
        for (Node node : nodes.values()) {
            node.unplacedPredecessors = node.reasonsByPredecessor.size();
            if (node.unplacedPredecessors == 0) placeable.add(node);
        }
        while (!placeable.isEmpty()) {
            for (Node successor : placeable.remove().successors) {
                if (--successor.unplacedPredecessors == 0) placeable.add(successor);
            }
        }
        for (Node node : nodes.values()) {
            if (node.unplacedPredecessors > 0) throw cycleBefore(node);
        }
    }

    private static TortureFailure cycleBefore(Node unplaced) {
        Set<Node> passed = new HashSet<>();
        Node start = unplaced;
        while (passed.add(start)) start = unplacedPredecessor(start);
        Deque<String> edges = new ArrayDeque<>();
        Node later = start;
        do {
            Node earlier = unplacedPredecessor(later);
            String reason =
                    requireNonNull(later.reasonsByPredecessor.get(earlier)).get();
            edges.addFirst("%s precedes %s (%s)".formatted(earlier.name, later.name, reason));
            later = earlier;
        } while (later != start);
        return new TortureFailure("committed transactions form a cycle: " + String.join("; ", edges));
    }

    private static Node unplacedPredecessor(Node node) {
        return node.reasonsByPredecessor.keySet().stream()
                .filter(earlier -> earlier.unplacedPredecessors > 0)
                .findFirst()
                .orElseThrow();
    }
}
