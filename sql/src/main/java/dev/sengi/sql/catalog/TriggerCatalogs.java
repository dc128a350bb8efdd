package dev.sengi.sql.catalog;

import static dev.sengi.expression.SessionServices.DATABASE;

import dev.sengi.schema.Column;
import dev.sengi.schema.Deferral;
import dev.sengi.spi.WriteEvent;
import dev.sengi.sql.syntax.TriggerDefinition;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** {@code pg_trigger}, and the views of {@code information_schema} about triggers. */
final class TriggerCatalogs {
    private static final int FOR_EACH_ROW = 1;
    private static final int BEFORE = 2;

    /** The bits of the events follow in the order of {@link WriteEvent}. */
    private static final int FIRST_EVENT = 4;

    private TriggerCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(Oids.PG_TRIGGER, "pg_trigger", """
                oid oid, tgrelid oid, tgparentid oid = 0, tgname name, tgfoid oid, tgtype int2, tgenabled char,
                tgisinternal bool = f, tgconstrrelid oid = 0, tgconstrindid oid = 0, tgconstraint oid = 0,
                tgdeferrable bool, tginitdeferred bool, tgnargs int2, tgattr int2vector, tgargs bytea, tgqual text,
                tgoldtable name = null, tgnewtable name = null""", TriggerCatalogs::triggers);
        system.standard("triggers", """
                trigger_catalog name, trigger_schema name, trigger_name name, event_manipulation varchar,
                event_object_catalog name, event_object_schema name, event_object_table name, action_order int4,
                action_condition varchar, action_statement varchar, action_orientation varchar, action_timing varchar,
                action_reference_old_table name = null, action_reference_new_table name = null,
                action_reference_old_row name = null, action_reference_new_row name = null,
                created timestamptz = null""", TriggerCatalogs::standardTriggers);
        system.standard("triggered_update_columns", """
                trigger_catalog name, trigger_schema name, trigger_name name, event_object_catalog name,
                event_object_schema name, event_object_table name, event_object_column name""", TriggerCatalogs::columns);
    }

    private static void triggers(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        catalog.triggers().forEach((oid, trigger) -> {
            TriggerDefinition definition = trigger.definition();
            int type = (definition.forEachRow() ? FOR_EACH_ROW : 0) | (definition.before() ? BEFORE : 0);
            for (WriteEvent event : definition.events())
                type |= FIRST_EVENT << List.of(WriteEvent.values()).indexOf(event);
            String arguments =
                    definition.arguments().stream().map(each -> each + "\0").collect(Collectors.joining());
            rows.add(
                    oid,
                    trigger.tableOid(),
                    trigger.object().name(),
                    Oids.of(trigger.functionId()),
                    type,
                    definition.state(),
                    definition.deferral() != Deferral.NOT_DEFERRABLE,
                    definition.deferral() == Deferral.INITIALLY_DEFERRED,
                    definition.arguments().size(),
                    trigger.columnNumbers(),
                    arguments.getBytes(StandardCharsets.UTF_8),
                    new RoutineText(catalog).condition(trigger, false));
        });
    }

    private static void standardTriggers(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        RoutineText text = new RoutineText(catalog);
        Map<List<Object>, Integer> orders = new HashMap<>();
        for (StoredTrigger trigger : catalog.triggers().values().stream()
                .sorted(Comparator.comparing(each -> each.object().name()))
                .toList()) {
            TriggerDefinition definition = trigger.definition();
            ClassEntry table = catalog.relation(trigger.tableOid());
            for (WriteEvent event : definition.events()) {
                if (table == null || event == WriteEvent.TRUNCATE) continue;
                int order = orders.merge(
                        List.of(table.oid(), event, definition.before(), definition.forEachRow()), 1, Integer::sum);
                rows.add(
                        DATABASE,
                        table.schema(),
                        trigger.object().name(),
                        event,
                        DATABASE,
                        table.schema(),
                        table.name(),
                        order,
                        text.condition(trigger, false),
                        text.action(trigger),
                        definition.forEachRow() ? "ROW" : "STATEMENT",
                        definition.before() ? "BEFORE" : "AFTER");
            }
        }
    }

    private static void columns(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (StoredTrigger trigger : catalog.triggers().values()) {
            ClassEntry table = catalog.relation(trigger.tableOid());
            for (int number : trigger.columnNumbers()) {
                Column column = table == null ? null : table.columns().get(number);
                if (table != null && column != null)
                    rows.add(
                            DATABASE,
                            table.schema(),
                            trigger.object().name(),
                            DATABASE,
                            table.schema(),
                            table.name(),
                            column.name());
            }
        }
    }
}
