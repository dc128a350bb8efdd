package dev.sengi.tools.torture;

import dev.sengi.schema.Constraint;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.ElementTest;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The workload's schema, and ways to read it whole. */
final class Tables {
    /** A row for each worker, whose amount is the serial number of its last commit. */
    static final String MARKS = "marks";

    /** The table that is never dropped or emptied. */
    static final String MAIN = "accounts";

    /** Tables that come and go. */
    static final List<String> SCRATCH = List.of("scratch_a", "scratch_b");

    /** Built and dropped on {@link #MAIN} inside transactions. */
    static final String PLAIN_INDEX = "by_seat";

    /** Built and dropped on {@link #MAIN} while writers go on. */
    static final String ONLINE_INDEX = "by_amount";

    /** One form of {@link #ONLINE_INDEX}, which as a GIN index has several entries for a row. */
    static final IndexDefinition ELEMENTS = IndexDefinition.on(
                    IndexKey.of(Expression.call("array", Expression.column("id"), Expression.column("amount"), -1L)))
            .named(ONLINE_INDEX);

    private Tables() {}

    static TableDefinition definitionOf(String name) {
        List<Constraint> keys = new ArrayList<>(List.of(UniqueKey.primaryKey("id")));
        if (!name.equals(MARKS)) {
            keys.add(UniqueKey.on("code"));
        }
        if (name.equals(MAIN)) {
            keys.add(UniqueKey.on("seat").checked(Deferral.INITIALLY_DEFERRED));
        }
        return new TableDefinition(name, ModelRow.COLUMNS, keys, List.of());
    }

    static IndexView primaryKeyOf(TableView table) {
        return table.indexes().stream()
                .filter(index ->
                        index.constraint() != null && index.constraint().primary())
                .findFirst()
                .orElseThrow(() -> new TortureFailure(table.name() + " has lost its primary key"));
    }

    /** All rows by id. Fails if any two share a key, so it is not for a transaction that has written. */
    static Map<Long, ModelRow> read(Cursor cursor, TableView table) {
        Map<Long, ModelRow> rows = new HashMap<>();
        Set<Integer> codes = new HashSet<>();
        Set<Integer> seats = new HashSet<>();

        for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
            ModelRow row = ModelRow.of(values);
            if (rows.put(row.id(), row) != null
                    || !codes.add(row.code())
                    || (table.name().equals(MAIN) && row.seat() != null && !seats.add(row.seat()))) {
                throw new TortureFailure(
                        "a key is not unique: another row of " + table.name() + " shares one with " + row);
            }
        }
        return rows;
    }

    /** For each worker, the serial number of its last commit, given the rows of {@link #MARKS}. */
    static Map<Integer, Long> marksIn(Map<Long, ModelRow> rows) {
        return rows.values().stream().collect(Collectors.toUnmodifiableMap(row -> (int) row.id(), ModelRow::amount));
    }

    /** Fails unless each row is found by its id. It also fills the key cache with entries that later work makes stale. */
    static void checkLookups(Command command, TableView table, Collection<ModelRow> rows) {
        IndexView key = primaryKeyOf(table);
        for (ModelRow row : rows) {
            @Nullable
            Object[] found = command.scan(table, key, KeyRange.equalTo(row.id()), false, null)
                    .next();
            if (found == null || !ModelRow.of(found).equals(row)) {
                throw new TortureFailure(row + " of " + table.name() + " is not found by its id");
            }
        }
    }

    /** Fails unless each valid index leads to just those rows. */
    static void checkIndexes(Command command, TableView table, Set<Long> ids, boolean backwards) {
        BitSet idAlone = new BitSet();
        idAlone.set(ModelRow.ID);
        for (IndexView index : table.indexes()) {
            if (index.state() != IndexState.VALID) {
                continue;
            }
            Set<Long> missing = new HashSet<>(ids);
            Cursor cursor = index.options().method() == IndexOptions.Method.GIN
                    ? command.search(table, index, List.of(new ElementTest(0, "@>", List.of(-1L))), idAlone)
                    : command.scan(table, index, KeyRange.ALL, backwards, idAlone);
            for (@Nullable Object[] values = cursor.next(); values != null; values = cursor.next()) {
                if (!missing.remove((Long) values[ModelRow.ID])) {
                    throw new TortureFailure(index.name() + " gives id " + values[ModelRow.ID] + " once too often");
                }
            }
            if (!missing.isEmpty()) {
                throw new TortureFailure(index.name() + " lacks the rows with ids " + missing);
            }
        }
    }
}
