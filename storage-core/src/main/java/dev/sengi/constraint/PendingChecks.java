package dev.sengi.constraint;

import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.page.RowId;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import dev.sengi.table.SearchPath;
import dev.sengi.util.LongQueue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A transaction's deferred checks, and which constraints it defers. An event is 8 bytes: the number of a
 * {@link RowCheck}, then a row's address. That row is never pruned, since this running transaction made or deleted it.
 */
public final class PendingChecks {
    private static final int ROW_BITS = 48;
    private static final int MAX_CHECKS = 1 << (Long.SIZE - ROW_BITS);

    private final List<RowCheck> checks = new ArrayList<>();
    private final Map<RowCheck, Integer> numbers = new HashMap<>();
    private LongQueue deferred = new LongQueue();
    private Modes modes = Modes.INITIAL;
    /** For each check, how far the queue has been run. Events stay, because a rollback may make them pending again. */
    private Map<RowCheck, Integer> doneUpTo = Map.of();

    /** Innermost last. */
    private final List<Round> running = new ArrayList<>();

    /** A stretch of the queue that is being run, and where in it each due check starts. */
    private record Round(int first, int end, Map<RowCheck, Integer> from) {
        boolean has(RowCheck check, int index) {
            return index >= from.getOrDefault(check, end);
        }
    }

    private record Modes(Optional<Boolean> all, Map<Integer, Boolean> byConstraint) {
        static final Modes INITIAL = new Modes(Optional.empty(), Map.of());
    }

    public record Saved(int size, Modes modes, Map<RowCheck, Integer> doneUpTo) {}

    /** Queues the event for the commit, or on the statement's own queue. */
    public void add(RowCheck check, long rowId, LongQueue statementQueue) {
        Integer number = numbers.get(check);
        if (number == null) {
            if (checks.size() == MAX_CHECKS)
                throw new SengiException(
                        SqlState.PROGRAM_LIMIT_EXCEEDED,
                        "One transaction can have checks queued for at most " + MAX_CHECKS
                                + " constraints. Commit more often.");
            number = checks.size();
            checks.add(check);
            numbers.put(check, number);
        }
        (isDeferred(check) ? deferred : statementQueue).add((long) number << ROW_BITS | rowId);
    }

    public RowCheck checkOf(long event) {
        return checks.get((int) (event >>> ROW_BITS));
    }

    static long rowOf(long event) {
        return event & RowId.NONE;
    }

    /** Runs the deferred events that are due: all at a commit, else those whose constraint is now immediate. */
    void runDue(boolean committing, LongConsumer run) {
        Map<RowCheck, Integer> before = doneUpTo;
        int depth = running.size();
        try {
            for (Round round = takeRound(committing); round != null; round = takeRound(committing)) {
                running.add(round);
                for (int i = round.first; i < round.end; i++) {
                    if (round.has(checkOf(deferred.get(i)), i)) run.accept(deferred.get(i));
                }
                running.remove(depth);
            }
        } catch (RuntimeException | Error e) {
            running.subList(depth, running.size()).clear();
            // Unless the failure has ended the transaction.
            if (!checks.isEmpty()) doneUpTo = before;
            throw e;
        }
    }

    /** Counts the due events as done before they run, so that a trigger's {@code set constraints} leaves them alone. */
    private @Nullable Round takeRound(boolean committing) {
        int end = deferred.size();
        int first = end;
        Map<RowCheck, Integer> from = new HashMap<>();
        for (RowCheck check : checks) {
            if (check.deferral() == Deferral.NOT_DEFERRABLE || (!committing && isDeferred(check))) continue;
            int done = doneUpTo.getOrDefault(check, 0);
            from.put(check, done);
            first = Math.min(first, done);
        }
        if (first == end) return null;
        Map<RowCheck, Integer> taken = new HashMap<>(doneUpTo);
        for (RowCheck check : from.keySet()) taken.put(check, end);
        doneUpTo = taken;
        return new Round(first, end, from);
    }

    /** Whether a statement's queue has an event for a row of that table. */
    public boolean anyOn(int tableId, LongQueue statementQueue) {
        for (int i = 0; i < statementQueue.size(); i++) {
            if (checkOf(statementQueue.get(i)).tableId() == tableId) return true;
        }
        return false;
    }

    public boolean hasDeferred() {
        return deferred.size() > 0;
    }

    /** Refuses a schema change that would strand checks queued on the table's rows. */
    public void requireNoneOn(CompiledTable table) {
        if (hasDeferredOn(table.id())) {
            throw new SengiException(
                    SqlState.OBJECT_IN_USE,
                    "cannot change \"" + table.name()
                            + "\" because it has pending constraint checks. Run `set constraints all immediate` first.");
        }
    }

    private boolean hasDeferredOn(int tableId) {
        for (Round round : running) {
            for (int i = round.first; i < round.end; i++) {
                RowCheck check = checkOf(deferred.get(i));
                if (check.tableId() == tableId && round.has(check, i)) return true;
            }
        }
        for (int i = firstPending(check -> check.tableId() == tableId && check.deferral() != Deferral.NOT_DEFERRABLE);
                i < deferred.size();
                i++) {
            RowCheck check = checkOf(deferred.get(i));
            if (check.tableId() == tableId && isPending(check, i)) return true;
        }
        return false;
    }

    /** For all constraints if none is named. */
    public void setModes(List<String> names, boolean defer, SchemaView tables) {
        if (names.isEmpty()) {
            modes = new Modes(Optional.of(defer), Map.of());
            return;
        }

        Map<Integer, Boolean> byConstraint = new HashMap<>(modes.byConstraint);
        for (String name : names) {
            List<TableView.ConstraintView> named = constraintsNamed(name, tables);
            List<Entry> triggers = tables.read(Entries::all).stream()
                    .filter(entry ->
                            entry.kind() == ObjectKind.TRIGGER && entry.name().equals(SchemaNames.localName(name)))
                    .toList();
            // One that is not deferrable takes no notice of its mode.
            triggers.forEach(trigger -> byConstraint.put(trigger.id(), defer));
            if (named.isEmpty() && triggers.isEmpty())
                throw new SengiException(
                        SqlState.UNDEFINED_OBJECT, "constraint \"" + SchemaNames.display(name) + "\" does not exist");
            for (TableView.ConstraintView constraint : named) {
                if (defer && constraint.definition().deferral() == Deferral.NOT_DEFERRABLE)
                    throw new SengiException(
                            SqlState.WRONG_OBJECT_TYPE,
                            "constraint \"" + SchemaNames.display(name) + "\" is not deferrable");
                byConstraint.put(constraint.id(), defer);
            }
        }
        modes = new Modes(modes.all, byConstraint);
    }

    public boolean isDeferred(RowCheck check) {
        if (check.deferral() == Deferral.NOT_DEFERRABLE) return false;
        return modes.byConstraint.getOrDefault(
                check.constraintId(), modes.all.orElse(check.deferral() == Deferral.INITIALLY_DEFERRED));
    }

    /** Where the events of some checks that have not been run may begin. */
    private int firstPending(Predicate<RowCheck> which) {
        int first = deferred.size();
        for (RowCheck check : checks) {
            if (which.test(check)) first = Math.min(first, doneUpTo.getOrDefault(check, 0));
        }
        return first;
    }

    private boolean isPending(RowCheck check, int index) {
        return index >= doneUpTo.getOrDefault(check, 0);
    }

    public int size() {
        return deferred.size();
    }

    public void truncate(int size) {
        deferred.truncate(size);
    }

    public Saved save() {
        return new Saved(deferred.size(), modes, doneUpTo);
    }

    public void restore(Saved saved) {
        deferred.truncate(saved.size);
        modes = saved.modes;
        doneUpTo = saved.doneUpTo;
    }

    public void clear() {
        modes = Modes.INITIAL;
        if (checks.isEmpty()) return;
        checks.clear();
        numbers.clear();
        deferred = new LongQueue();
        doneUpTo = Map.of();
    }

    /** Those of the first schema on the search path that has any of that name. */
    private static List<TableView.ConstraintView> constraintsNamed(String name, SchemaView tables) {
        String given = SchemaNames.schemaOf(name);
        List<String> schemas = given != null
                ? List.of(given)
                : Stream.concat(Stream.of(SearchPath.TEMPORARY), tables.searchPath().stream())
                        .toList();
        for (String schemaName : schemas) {
            Entry schema = tables.entryNamed(ObjectKind.NameSpace.SCHEMAS, schemaName);
            if (schema == null) continue;
            List<TableView.ConstraintView> named = tables.all().stream()
                    .filter(table -> table.schemaId() == schema.id())
                    .flatMap(table -> table.constraints().stream())
                    .filter(constraint -> constraint.name().equals(SchemaNames.localName(name)))
                    .toList();
            if (!named.isEmpty()) return named;
        }
        return List.of();
    }
}
