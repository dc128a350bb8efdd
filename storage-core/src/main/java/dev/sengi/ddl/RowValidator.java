package dev.sengi.ddl;

import dev.sengi.access.Snapshots;
import dev.sengi.access.TableReader;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.constraint.ForeignKeyLookup;
import dev.sengi.expression.Context;
import dev.sengi.spi.Cursor;
import dev.sengi.table.CompiledTable;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds the rows that a table has against a constraint that is being added. */
public final class RowValidator {
    private final TableReader reader;
    private final Snapshots snapshots;
    private final Context context;

    public RowValidator(TableReader reader, Snapshots snapshots, Context context) {
        this.reader = reader;
        this.snapshots = snapshots;
        this.context = context;
    }

    void checkNulls(CompiledTable table) {
        forEachRow(table, table.rules()::checkNulls);
    }

    /** The check constraints of these names. */
    void checkConditions(CompiledTable table, Set<String> names) {
        if (!names.isEmpty()) forEachRow(table, row -> table.rules().checkConditions(row, names, context));
    }

    private void forEachRow(CompiledTable table, Consumer<@Nullable Object[]> test) {
        snapshots.withLatest(snapshot -> {
            Cursor rows = reader.scan(table, snapshot, null).forChecks();
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) test.accept(row);
            return true;
        });
    }

    void checkForeignKey(ForeignKeyEntry key, CompiledTable child, CompiledTable parent) {
        snapshots.withLatest(snapshot -> {
            new ForeignKeyLookup(reader, key, child, parent).forEachOrphan(snapshot, context.timeZone(), violation -> {
                throw violation;
            });
            return true;
        });
    }
}
