package dev.sengi.sql.plan;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.ListScan;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.syntax.Select;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The read-only tables {@code pg_class}, {@code pg_index} and {@code pg_constraint}. */
public final class SystemCatalog {
    private static final int GUESSED_ROWS = 100;

    private record Definition(List<Column> columns, Function<TableView, Stream<Object[]>> rows) {}

    private static final Map<String, Definition> TABLES = Map.of(
            "pg_class",
            new Definition(List.of(id("oid"), text("relname"), text("relkind")), SystemCatalog::classRows),
            "pg_index",
            new Definition(
                    List.of(
                            id("indexrelid"),
                            id("indrelid"),
                            flag("indisunique"),
                            flag("indisprimary"),
                            flag("indisvalid"),
                            flag("indisready")),
                    SystemCatalog::indexRows),
            "pg_constraint",
            new Definition(
                    List.of(
                            text("conname"),
                            text("contype"),
                            id("conrelid"),
                            id("conindid"),
                            flag("condeferrable"),
                            flag("condeferred")),
                    SystemCatalog::constraintRows));

    private SystemCatalog() {}

    /** Fails if the name is one of the catalog's tables, and no stored table has it too. */
    public static void refuseChange(Session session, String table) {
        if (TABLES.containsKey(table) && session.findTable(table) == null) {
            throw new SengiException(
                    SqlState.INSUFFICIENT_PRIVILEGE, "\"" + table + "\" is a system catalog, which can only be read");
        }
    }

    /** Null if it is not one of the catalog's. */
    static @Nullable Source source(Select.Table table, Execution run) {
        Definition definition = TABLES.get(table.name());
        if (definition == null) return null;
        int slot = run.newSlot();
        Node scan = new ListScan(run, slot, () -> {
            List<@Nullable Object[]> rows = new ArrayList<>();
            for (TableView view : run.session().tables())
                definition.rows().apply(view).forEach(rows::add);
            return rows;
        });
        List<Field> fields = definition.columns().stream()
                .map(column -> new Field(column.name(), Term.constant(column.type(), null)))
                .toList();
        return Source.computed(
                table.alias(),
                slot,
                scan.labelled(() -> "Catalog scan of " + table.name()),
                fields,
                new BitSet(),
                GUESSED_ROWS);
    }

    private static Stream<Object[]> classRows(TableView table) {
        Stream<Object[]> indexes =
                table.indexes().stream().map(index -> new Object[] {(long) index.id(), index.name(), "i"});
        return Stream.concat(Stream.<Object[]>of(new Object[] {(long) table.id(), table.name(), "r"}), indexes);
    }

    private static Stream<Object[]> indexRows(TableView table) {
        return table.indexes().stream().map(index -> {
            UniqueKey key = index.constraint();
            boolean valid = index.state() == IndexState.VALID;
            boolean ready = valid || index.state() == IndexState.READY;
            return new Object[] {
                (long) index.id(),
                (long) table.id(),
                index.definition().unique(),
                key != null && key.primary(),
                valid,
                ready
            };
        });
    }

    private static Stream<Object[]> constraintRows(TableView table) {
        return table.constraints().stream().map(view -> {
            Constraint constraint = view.definition();
            String type = constraint instanceof UniqueKey key
                    ? (key.primary() ? "p" : "u")
                    : constraint instanceof Check ? "c" : "f";
            Deferral deferral = constraint.deferral();
            return new Object[] {
                view.name(),
                type,
                (long) table.id(),
                (long) view.indexId(),
                deferral != Deferral.NOT_DEFERRABLE,
                deferral == Deferral.INITIALLY_DEFERRED
            };
        });
    }

    private static Column id(String name) {
        return Column.of(name, DataType.BIGINT);
    }

    private static Column text(String name) {
        return Column.of(name, DataType.TEXT);
    }

    private static Column flag(String name) {
        return Column.of(name, DataType.BOOLEAN);
    }
}
