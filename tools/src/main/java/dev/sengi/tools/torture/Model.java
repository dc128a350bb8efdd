package dev.sengi.tools.torture;

import dev.sengi.schema.IndexState;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** What one database must hold. */
final class Model {
    private static final class Table {
        final Map<Long, ModelRow> rows = new HashMap<>();
        final Map<Integer, Integer> rowsByCode = new HashMap<>();
        final Set<Long> numbersUsed = new HashSet<>();
    }

    private final Map<String, Table> tables = new TreeMap<>();
    private long lastTicket;

    /** Whether each optional index is valid; one that is missing here may be in any state. */
    private final Map<String, Boolean> indexes =
            new HashMap<>(Map.of(Tables.PLAIN_INDEX, false, Tables.ONLINE_INDEX, false));

    /**
     * Fails unless the journal, cut short by a crash, can have led to what was found. That then has to stay: a later
     * crash may not take back what a recovery has shown.
     */
    void settle(List<Event> journal, Contents found) {
        ReadChecker.check(
                journal, name -> tables.getOrDefault(name, new Table()).rows.values());
        Survivors.of(journal, found).forEach(this::replay);
        checkTickets(journal, found);
        followOnlineWork(journal);
        if (!tables.keySet().equals(found.tables().keySet())) {
            throw new TortureFailure("the tables are " + found.tables().keySet() + " instead of " + tables.keySet());
        }
        found.tables().forEach((name, rows) -> compare(name, table(name).rows, rows));
        for (String index : List.of(Tables.PLAIN_INDEX, Tables.ONLINE_INDEX)) {
            IndexState state = found.indexes().get(index);
            boolean valid = state == IndexState.VALID;
            Boolean expected = indexes.put(index, valid);
            if (expected != null && expected != valid) {
                throw new TortureFailure("the index " + index + (valid ? " has returned" : " is lost"));
            }
            if (state != null && !valid) {
                indexes.remove(index); // Reindexing its table may mend it.
            }
        }
    }

    private void followOnlineWork(List<Event> journal) {
        int horizon = Event.horizonOf(journal);
        for (int position = 0; position < journal.size(); position++) {
            Event event = journal.get(position);
            if (event instanceof Event.OnlineStarted) {
                indexes.remove(Tables.ONLINE_INDEX);
            } else if (event instanceof Event.OnlineFinished finished && position < horizon) {
                indexes.put(Tables.ONLINE_INDEX, finished.valid());
            }
        }
    }

    private static void compare(String table, Map<Long, ModelRow> expected, Map<Long, ModelRow> found) {
        if (expected.equals(found)) {
            return;
        }
        Set<Long> ids = new TreeSet<>(expected.keySet());
        ids.addAll(found.keySet());
        ids.removeIf(id -> Objects.equals(expected.get(id), found.get(id)));
        Long first = ids.iterator().next();
        throw new TortureFailure("%s differs from what the surviving commits made, at ids %s: it holds %s instead of %s"
                .formatted(table, ids, found.get(first), expected.get(first)));
    }

    private void checkTickets(List<Event> journal, Contents found) {
        for (Event event : journal.subList(0, Event.horizonOf(journal))) {
            if (!(event instanceof Event.Drawn drawn)) continue;
            if (drawn.first() <= lastTicket)
                throw new TortureFailure("ticket " + drawn.first() + " was handed out after " + lastTicket);
            lastTicket = drawn.last();
        }
        if (found.lastTicket() < lastTicket)
            throw new TortureFailure(
                    "ticket " + lastTicket + " was committed, yet the sequence is back at " + found.lastTicket());
    }

    private void replay(Event.Committing commit) {
        try {
            commit.effects().forEach(this::apply);
            commit.effects().forEach(this::checkCodeIsUnique);
        } catch (TortureFailure e) {
            throw new TortureFailure(
                    "commit %d of worker %d %s".formatted(commit.serial(), commit.worker(), e.getMessage()), e);
        }
    }

    private void apply(Effect effect) {
        if (effect instanceof Effect.Write write) {
            write(table(write.table()), write);
        } else if (effect instanceof Effect.Create create) {
            if (tables.put(create.table(), new Table()) != null) {
                throw new TortureFailure("created " + create.table() + ", which existed");
            }
        } else if (effect instanceof Effect.Drop drop) {
            tables.remove(drop.table(), table(drop.table()));
        } else if (effect instanceof Effect.Truncate truncate) {
            table(truncate.table()).rows.clear();
            table(truncate.table()).rowsByCode.clear();
        } else if (effect instanceof Effect.SetIndex set) {
            indexes.put(set.index(), set.valid());
        }
    }

    private static void write(Table table, Effect.Write write) {
        ModelRow before = write.before();
        ModelRow after = write.after();
        if (before != null) {
            ModelRow current = table.rows.remove(before.id());
            if (!before.equals(current)) {
                throw new TortureFailure("made " + write + ", but the row was then " + current);
            }
            table.rowsByCode.merge(before.code(), -1, Integer::sum);
        }
        if (after != null) {
            ModelRow twin = table.rows.put(after.id(), after);
            if (twin != null) {
                throw new TortureFailure("made " + write + ", but the id belonged to " + twin);
            }
            table.rowsByCode.merge(after.code(), 1, Integer::sum);
            if (before == null && !table.numbersUsed.add(after.number())) {
                throw new TortureFailure("made " + write + " with an identity number that a commit had used");
            }
        }
    }

    /** A duplicate that a later transaction removes would never be seen after the crash. */
    private void checkCodeIsUnique(Effect effect) {
        if (effect instanceof Effect.Write write && write.after() != null) {
            Table table = tables.get(write.table());
            if (table != null && table.rowsByCode.getOrDefault(write.after().code(), 0) > 1) {
                throw new TortureFailure("made " + write + ", but another row had the code");
            }
        }
    }

    private Table table(String name) {
        Table table = tables.get(name);
        if (table == null) {
            throw new TortureFailure("used " + name + ", which did not exist");
        }
        return table;
    }
}
