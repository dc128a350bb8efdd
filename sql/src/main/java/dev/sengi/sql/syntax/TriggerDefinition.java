package dev.sengi.sql.syntax;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Deferral;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.TableView;
import dev.sengi.spi.WriteEvent;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The body of a trigger's {@link Definition}. Its dependencies are its table, its function, the columns of its {@code
 * update of}, and then what its condition names.
 *
 * @param state the letter of {@code pg_trigger.tgenabled}
 * @param condition empty for none. Stored, it has the place of a dependency between zero characters for each name.
 */
public record TriggerDefinition(
        boolean before,
        Set<WriteEvent> events,
        boolean forEachRow,
        boolean constraint,
        Deferral deferral,
        char state,
        int columnCount,
        List<String> arguments,
        String condition) {
    public static final String BOUNDARY = "\0";
    public static final int FUNCTION_PLACE = 1;
    public static final int FIRST_COLUMN_PLACE = 2;
    static final char ENABLED = 'O';
    static final char ALWAYS = 'A';

    public String encode() {
        List<Object> fields = new ArrayList<>(List.of(
                before,
                new TreeSet<>(events).stream().map(WriteEvent::name).collect(Collectors.joining(" ")),
                forEachRow,
                constraint,
                deferral.name(),
                state,
                columnCount,
                arguments.size()));
        fields.addAll(arguments);
        fields.add(condition);
        return fields.stream().map(Object::toString).collect(Collectors.joining(BOUNDARY));
    }

    public static TriggerDefinition decode(String body) {
        List<String> fields = List.of(body.split(BOUNDARY, -1));
        int condition = 8 + Integer.parseInt(fields.get(7));
        return new TriggerDefinition(
                Boolean.parseBoolean(fields.get(0)),
                Stream.of(fields.get(1).split(" ", -1))
                        .map(WriteEvent::valueOf)
                        .collect(Collectors.toCollection(() -> EnumSet.noneOf(WriteEvent.class))),
                Boolean.parseBoolean(fields.get(2)),
                Boolean.parseBoolean(fields.get(3)),
                Deferral.valueOf(fields.get(4)),
                fields.get(5).charAt(0),
                Integer.parseInt(fields.get(6)),
                fields.subList(8, condition),
                String.join(BOUNDARY, fields.subList(condition, fields.size())));
    }

    /** No session is a replica, so a trigger for replicas never fires. */
    public boolean isEnabled() {
        return state == ENABLED || state == ALWAYS;
    }

    public TriggerDefinition with(char newState, int newColumnCount, String newCondition) {
        return new TriggerDefinition(
                before, events, forEachRow, constraint, deferral, newState, newColumnCount, arguments, newCondition);
    }

    /** The id of the table's trigger of that name; 0 if it has none. */
    public static int find(CatalogView catalog, TableView table, String name) {
        for (int id : table.triggerIds()) {
            CatalogObject trigger = catalog.object(id);
            if (trigger != null && trigger.name().equals(name)) return id;
        }
        return 0;
    }

    public static SengiException taken(TableView table, String name) {
        return new SengiException(
                SqlState.DUPLICATE_OBJECT,
                "trigger \"%s\" for relation \"%s\" already exists".formatted(name, table.name()));
    }
}
