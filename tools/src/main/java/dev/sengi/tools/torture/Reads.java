package dev.sengi.tools.torture;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One worker's reads. Each goes into the journal with the marks that its snapshot shows, which tell the model just which
 * commits it must have seen.
 */
final class Reads {
    private final int worker;
    private final Session session;
    private final Journal journal;
    private final List<Effect> effects;
    private boolean repeatable;

    /** A position of the journal from before the snapshot was taken. */
    private int since;

    private Map<Integer, Long> marks = Map.of();
    private boolean hasSnapshot;

    /** What the transaction did before the present statement, which does not see its own changes. */
    private List<Effect> own = List.of();

    Reads(int worker, Session session, Journal journal, List<Effect> effects) {
        this.worker = worker;
        this.session = session;
        this.journal = journal;
        this.effects = effects;
    }

    void begin(Isolation isolation) {
        repeatable = isolation == Isolation.REPEATABLE_READ;
        hasSnapshot = false;
        since = journal.position();
    }

    /** Starts a statement, whose table must be locked already. */
    Command command() {
        TableView marksTable = session.table(Tables.MARKS, TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        since = repeatable ? since : journal.position();
        own = List.copyOf(effects);
        Command command = session.command(); // If what follows fails, the rollback closes it.
        Map<Integer, Long> seen = Tables.marksIn(Tables.read(command.scan(marksTable, null), marksTable));
        if (repeatable && hasSnapshot && !seen.equals(marks)) {
            throw new TortureFailure("one snapshot saw the commits up to " + marks + ", and then up to " + seen);
        }
        marks = seen;
        hasSnapshot = true;
        return command;
    }

    /** Reads through an index that leads with the search's column. */
    Cursor seek(Command command, TableView table, IndexView index, Search search, boolean backwards) {
        boolean descending = index.definition().keys().get(0).descending() != backwards;
        if (index.equals(Tables.primaryKeyOf(table))) compareIndexOnly(command, table, index, search);
        return new Recorded(command.scan(table, index, search.range(), backwards, null), search, descending ? -1 : 1);
    }

    /** A read that the index can answer by itself must give the ids and addresses that one through the table gives. */
    private static void compareIndexOnly(Command command, TableView table, IndexView index, Search search) {
        BitSet id = new BitSet();
        id.set(ModelRow.ID);
        Cursor ids = command.scan(table, index, search.range(), false, id);
        Cursor rows = command.scan(table, index, search.range(), false, null);
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            @Nullable Object[] alone = ids.next();
            if (alone == null || !Objects.equals(alone[ModelRow.ID], row[ModelRow.ID]) || ids.rowId() != rows.rowId())
                throw new TortureFailure("the index alone gave " + Arrays.toString(alone) + " for " + ModelRow.of(row));
        }
        if (ids.next() != null) throw new TortureFailure("the index alone gave more rows than a read of " + search);
    }

    Cursor scan(Command command, TableView table) {
        return new Recorded(command.scan(table, null), Search.all(table.name()), 0);
    }

    /** Checks the rows' keys and order as they pass, and tells the journal once they have all been read. */
    private final class Recorded implements Cursor {
        private final Cursor source;
        private final Search search;

        /** 1 if keys must not fall, -1 if they must not rise, else 0. */
        private final int direction;

        private final List<ModelRow> rows = new ArrayList<>();

        Recorded(Cursor source, Search search, int direction) {
            this.source = source;
            this.search = search;
            this.direction = direction;
        }

        @Override
        public @Nullable Object @Nullable [] next() {
            @Nullable Object[] values = source.next();
            if (values != null) {
                add(ModelRow.of(values));
            } else if (!repeatable || search.table().equals(Tables.MAIN)) {
                // As in PostgreSQL, an older snapshot is not shielded from a truncation or a drop.
                journal.add(new Event.Read(worker, since, marks, own, search, List.copyOf(rows)));
            }
            return values;
        }

        private void add(ModelRow row) {
            if (!search.matches(row)) {
                throw new TortureFailure("a read of " + search + " gave " + row);
            }
            if (!rows.isEmpty() && direction * Long.compare(keyOf(rows.get(rows.size() - 1)), keyOf(row)) > 0) {
                throw new TortureFailure("a read of " + search + " gave " + row + " out of order");
            }
            rows.add(row);
        }

        private long keyOf(ModelRow row) {
            return requireNonNull(row.keyAt(search.column()));
        }

        @Override
        public long rowId() {
            return source.rowId();
        }
    }
}
