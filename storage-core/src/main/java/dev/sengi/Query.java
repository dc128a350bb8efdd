package dev.sengi;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.statement.ScanIterator;
import dev.sengi.statement.Selection;
import dev.sengi.statement.Selection.Bound;
import dev.sengi.statement.SelectionCursor;
import dev.sengi.statement.StatementRunner;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a table, to read, lock, update or delete. A query is immutable: each refinement gives a new one, and
 * nothing runs until a result is asked for. Each run is one statement of the query's transaction and reads one
 * snapshot, so an iteration never meets the changes that are made while it goes on. A run, with its iterator or
 * stream, belongs to the thread that is using the transaction, and waits and fails as a {@link Transaction}'s calls do.
 *
 * <p>Bounds apply to the part of the key that follows the prefix. They go by value, whichever way the index is
 * ordered, and leave out nulls. A value must be exact for the key's type, or 42804 is thrown. Bounds and
 * {@link #backwards} need an index: on a scan of a table they are refused with 22023.
 *
 * <p>A run that locks, updates or deletes waits for a row that another transaction has changed. Under read committed
 * it then goes on with the newest version, if that is still selected; under repeatable read it fails with 40001.
 * Filters and changes may therefore be called more than once for a row. They must not use the transaction.
 *
 * @param <R> the class of the rows
 */
public final class Query<R> implements Iterable<R> {
    private final StatementRunner statements;
    private final Selection<R> selection;

    Query(StatementRunner statements, Selection<R> selection) {
        this.statements = statements;
        this.selection = selection;
    }

    /** Keys from this value up. Replaces an earlier lower bound. */
    public Query<R> atLeast(Object value) {
        return within(bound(value, true), selection.high());
    }

    /** Keys above this value. Replaces an earlier lower bound. */
    public Query<R> above(Object value) {
        return within(bound(value, false), selection.high());
    }

    /** Keys up to this value. Replaces an earlier upper bound. */
    public Query<R> atMost(Object value) {
        return within(selection.low(), bound(value, true));
    }

    /** Keys below this value. Replaces an earlier upper bound. */
    public Query<R> below(Object value) {
        return within(selection.low(), bound(value, false));
    }

    /** Text keys that start with this text. Replaces both bounds. */
    public Query<R> startingWith(String text) {
        String end = successor(text);
        return within(bound(text, true), end == null ? null : bound(end, false));
    }

    /** Goes through the index from its end to its start. */
    public Query<R> backwards() {
        return new Query<>(statements, selection.ordered(selection.low(), selection.high(), true));
    }

    /** Only the rows that also pass this test. */
    public Query<R> where(Predicate<? super R> test) {
        Predicate<R> earlier = selection.filter();
        Predicate<R> filter = earlier == null ? test::test : earlier.and(test);
        return new Query<>(statements, selection.narrowed(filter, selection.limit(), selection.lock()));
    }

    /** At most so many rows, counted after filters and skipped locks; 2201W if that is negative. */
    public Query<R> limit(long rows) {
        if (rows < 0) throw new SengiException(SqlState.INVALID_ROW_COUNT_IN_LIMIT, "a limit must not be negative");
        return new Query<>(statements, selection.narrowed(selection.filter(), rows, selection.lock()));
    }

    /** Locks each row as it is reached, until the transaction ends, waiting if need be. */
    public Query<R> lock(RowLockMode mode) {
        return lock(mode, WaitPolicy.WAIT);
    }

    /** Locks each row as it is reached, until the transaction ends. */
    public Query<R> lock(RowLockMode mode, WaitPolicy policy) {
        Selection.Lock lock = new Selection.Lock(Objects.requireNonNull(mode), Objects.requireNonNull(policy));
        return new Query<>(statements, selection.narrowed(selection.filter(), selection.limit(), lock));
    }

    /** The first row, if there is one. */
    public Optional<R> first() {
        return read(matches -> Optional.ofNullable(matches.next()));
    }

    /** All the rows, in a new list. */
    public List<R> toList() {
        return read(matches -> {
            List<R> rows = new ArrayList<>();
            for (R row = matches.next(); row != null; row = matches.next()) rows.add(row);
            return rows;
        });
    }

    /** How many rows there are. */
    public long count() {
        return statements.read(
                selection.table(),
                selection.readMode(),
                (command, mapping) ->
                        SelectionCursor.unread(command, mapping, selection).count());
    }

    /**
     * Reads the rows one at a time; the transaction can be used between steps. An iteration that is left unfinished
     * keeps its snapshot until the transaction ends. A schema change ends it, and it then fails with 24000.
     */
    @Override
    public Iterator<R> iterator() {
        return statements.inBatch()
                ? Collections.unmodifiableList(toList()).iterator()
                : new ScanIterator<>(statements, selection);
    }

    /** The rows as a sequential stream that reads as {@link #iterator} does. Closing it lets its snapshot go. */
    public Stream<R> stream() {
        if (statements.inBatch()) return toList().stream();
        ScanIterator<R> scan = new ScanIterator<>(statements, selection);
        return StreamSupport.stream(
                        Spliterators.spliteratorUnknownSize(scan, Spliterator.ORDERED | Spliterator.NONNULL), false)
                .onClose(scan::close);
    }

    /** Replaces each row with what the change makes of it, losing no rival's update. Returns how many there were. */
    public long update(UnaryOperator<R> change) {
        return statements.write(
                selection.table(),
                (command, mapping) -> new SelectionCursor<>(command, mapping, selection, true)
                        .update(old -> mapping.apply(change, old), stored -> {}));
    }

    /** As {@link #update}, returning the rows as stored. */
    public List<R> updateAndGet(UnaryOperator<R> change) {
        return statements.write(selection.table(), (command, mapping) -> {
            List<R> rows = new ArrayList<>();
            new SelectionCursor<>(command, mapping, selection, true)
                    .update(
                            old -> mapping.apply(change, old),
                            stored -> rows.add(mapping.format().read(stored)));
            return rows;
        });
    }

    /** Deletes the rows, and returns how many there were. */
    public long delete() {
        return statements.write(
                selection.table(),
                (command, mapping) ->
                        SelectionCursor.unread(command, mapping, selection).delete());
    }

    private <T> T read(Function<SelectionCursor<R>, T> work) {
        return statements.read(
                selection.table(),
                selection.readMode(),
                (command, mapping) -> work.apply(new SelectionCursor<>(command, mapping, selection, false)));
    }

    private Query<R> within(@Nullable Bound low, @Nullable Bound high) {
        return new Query<>(statements, selection.ordered(low, high, selection.backwards()));
    }

    private static Bound bound(Object value, boolean inclusive) {
        return new Bound(Objects.requireNonNull(value, "a bound cannot be null"), inclusive);
    }

    /** The least text above all that start with the given one, or null if there is none. */
    private static @Nullable String successor(String text) {
        int end = text.length();
        while (end > 0) {
            int last = text.codePointBefore(end);
            end -= Character.charCount(last);
            if (last == Character.MAX_CODE_POINT) continue;
            int next = last + 1 == Character.MIN_SURROGATE ? Character.MAX_SURROGATE + 1 : last + 1;
            return text.substring(0, end) + Character.toString(next);
        }
        return null;
    }
}
