package dev.sengi.tools.shell;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Definition;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequenceView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.CatalogSnapshot;
import dev.sengi.sql.catalog.RoutineText;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.catalog.StoredTrigger;
import dev.sengi.sql.catalog.ViewBody;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.transfer.Databases;
import dev.sengi.tools.transfer.ObjectSql;
import dev.sengi.tools.transfer.SchemaSql;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Answers {@code \d} and its kin. */
final class Describer {
    private final Session session;
    private final Console console;
    private final ResultFormat format;

    Describer(Session session, Console console, ResultFormat format) {
        this.session = session;
        this.console = console;
        this.format = format;
    }

    /** Lists the schemas, the sequences or the views. */
    void list(ObjectKind kind) {
        print(
                List.of(kind.word(), "comment"),
                session.catalog().objects().stream()
                        .filter(object -> object.kind() == kind)
                        .sorted(Comparator.comparing(Describer::nameOf))
                        .map(object ->
                                new Object[] {nameOf(object), Objects.requireNonNullElse(object.comment(), "")}));
    }

    void listRoutines() {
        RoutineText text = new RoutineText(new CatalogSnapshot(session));
        print(
                List.of("function", "arguments", "result", "comment"),
                session.catalog().objects().stream()
                        .flatMap(object -> Stream.ofNullable(StoredRoutine.of(session.catalog(), object.id())))
                        .sorted(Comparator.comparing(routine -> nameOf(routine.object())))
                        .map(routine -> new Object[] {
                            nameOf(routine.object()),
                            text.arguments(routine.definition(), true),
                            Objects.requireNonNullElse(text.result(routine.definition()), "(procedure)"),
                            Objects.requireNonNullElse(routine.object().comment(), "")
                        }));
    }

    private static String nameOf(CatalogObject object) {
        return object.kind() == ObjectKind.SCHEMA
                ? object.name()
                : SchemaNames.display(SchemaNames.shortest(object.schema(), object.name()));
    }

    /** Describes what has this name as SQL writes it, or for an index its table; lists the tables if it is empty. */
    void describe(String written) {
        if (written.isEmpty()) {
            print(
                    List.of("table", "columns", "indexes", "invalid_indexes"),
                    session.tables().stream()
                            .sorted(Comparator.comparing(TableView::displayName))
                            .map(Describer::summary));
            return;
        }
        CatalogObject found = find(written);
        if (found.kind() == ObjectKind.SEQUENCE) describeSequence(found);
        else if (found.kind() == ObjectKind.VIEW) describeView(found);
        else describeTable(requireNonNull(session.catalog().table(found.tableId())));
        printComments(
                found.kind() == ObjectKind.INDEX
                        ? requireNonNull(session.catalog().object(found.tableId()))
                        : found);
    }

    private void describeSequence(CatalogObject object) {
        SequenceView sequence = requireNonNull(session.catalog().sequence(object.id()));
        SequenceOptions options = sequence.options();
        print(List.of("type", "options", "last_value", "is_called"), Stream.<Object[]>of(new Object[] {
            options.type().toString(),
            ObjectSql.options(options).strip(),
            sequence.position().value(),
            sequence.position().called()
        }));
    }

    private void describeView(CatalogObject object) {
        Definition view = requireNonNull(session.catalog().definition(object.id()));
        print(List.of("column", "type"), view.columns().stream().map(column ->
                new Object[] {column.name(), column.type().toString()}));
        print(List.of("definition"), Stream.<Object[]>of(new Object[] {ViewBody.toSql(view, session.catalog(), false)
        }));
    }

    private void printComments(CatalogObject relation) {
        List<Object[]> comments = new ArrayList<>();
        if (relation.comment() != null)
            comments.add(new Object[] {relation.kind().word(), relation.comment()});
        ViewBody.columnsOf(relation, session.catalog()).forEach((number, column) -> {
            String comment = session.catalog().columnComment(relation.id(), number);
            if (comment != null) comments.add(new Object[] {"column " + column.name(), comment});
        });
        if (!comments.isEmpty()) print(List.of("on", "comment"), comments.stream());
    }

    private void describeTable(TableView table) {
        print(List.of("column", "type", "rules"), table.columns().stream().map(column ->
                new Object[] {column.name(), column.type().toString(), rules(column)}));
        if (!table.indexes().isEmpty()) {
            print(
                    List.of("index", "state", "definition"),
                    table.indexes().stream()
                            .map(index -> new Object[] {index.name(), state(index.state()), definition(index)}));
        }
        if (!table.constraints().isEmpty()) {
            print(
                    List.of("constraint", "definition"),
                    table.constraints().stream()
                            .map(constraint -> new Object[] {constraint.name(), SchemaSql.constraint(constraint)}));
        }
        if (!table.triggerIds().isEmpty()) {
            RoutineText text = new RoutineText(new CatalogSnapshot(session));
            print(
                    List.of("trigger", "state", "definition"),
                    table.triggerIds().stream()
                            .flatMap(id -> Stream.ofNullable(StoredTrigger.of(session.catalog(), id)))
                            .map(trigger -> new Object[] {
                                trigger.object().name(),
                                trigger.definition().isEnabled() ? "enabled" : "DISABLED",
                                text.definition(trigger, true)
                            }));
        }
    }

    private CatalogObject find(String written) {
        String name = Databases.sqlName(written);
        CatalogObject found = session.catalog().relation(name);
        List<String> parts = WrittenNames.split(written, '.');
        if (found == null && parts != null && parts.size() == 2)
            found = session.catalog().relation(WrittenNames.relation(written));
        if (found != null) return found;
        throw new SengiException(
                SqlState.UNDEFINED_TABLE, "There is no table or index \"" + name + "\". \\d lists the tables.");
    }

    private static String rules(Column column) {

        String filled = switch (column.identity()) {
            case NONE -> SchemaSql.defaultOf(column);
            case SERIAL -> " serial";
            case BY_DEFAULT, ALWAYS -> SchemaSql.identity(column);
        };
        return ((column.nullable() ? "" : "not null") + filled).strip();
    }

    private static String definition(IndexView index) {
        return (index.definition().unique() ? "unique " : "") + SchemaSql.indexClauses(index);
    }

    private static Object[] summary(TableView table) {
        String invalid = table.indexes().stream()
                .filter(index -> index.state() != IndexState.VALID)
                .map(IndexView::name)
                .collect(Collectors.joining(", "));
        return new Object[] {
            table.displayName(), table.columns().size(), table.indexes().size(), invalid
        };
    }

    private static String state(IndexState state) {
        return switch (state) {
            case VALID -> "valid";
            case READY -> "INVALID, but maintained";
            case NOT_READY -> "INVALID";
            case GOING -> "INVALID, half dropped";
        };
    }

    private void print(List<String> labels, Stream<Object[]> rows) {
        Iterator<Object[]> each = rows.iterator();
        format.print(labels, () -> each.hasNext() ? each.next() : null, console);
        if (format == ResultFormat.TABLE) console.out().println();
    }
}
