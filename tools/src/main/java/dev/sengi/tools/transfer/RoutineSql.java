package dev.sengi.tools.transfer;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.RoutineReferences;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.CatalogSnapshot;
import dev.sengi.sql.catalog.RoutineText;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.catalog.StoredTrigger;
import dev.sengi.type.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The statements of a dump that are about functions and triggers. Functions come after the tables, whose rows they may
 * take, and so the defaults and checks that call them come later still. Triggers come last, so that loading fires none.
 */
final class RoutineSql {
    private final CatalogView catalog;
    private final RoutineText text;

    RoutineSql(Session session) {
        catalog = session.catalog();
        text = new RoutineText(new CatalogSnapshot(session));
    }

    static boolean callsRoutine(@Nullable Expression expression) {
        return !RoutineReferences.idsIn(expression).isEmpty();
    }

    static boolean callsRoutine(TableView.ConstraintView constraint) {
        return constraint.definition() instanceof Check check && callsRoutine(check.condition());
    }

    /** The column as its table is first made. */
    static Column withoutRoutines(Column column) {
        return callsRoutine(column.defaultValue())
                ? new Column(
                        column.name(),
                        column.type(),
                        column.nullable(),
                        null,
                        column.identity(),
                        column.identityStart())
                : column;
    }

    String create(CatalogObject routine) {
        return text.definition(routine(routine)).stripTrailing() + ";";
    }

    /** What follows {@code comment on}. */
    String target(CatalogObject routine) {
        return routine(routine).definition().word() + " " + text.identity(routine(routine));
    }

    private StoredRoutine routine(CatalogObject object) {
        return requireNonNull(StoredRoutine.of(catalog, object.id()));
    }

    void addDefaultsAndChecks(TableView table, List<String> statements) {
        for (Column column : table.columns()) {
            if (callsRoutine(column.defaultValue()))
                statements.add("alter table " + SchemaSql.table(table.shortName()) + " alter column "
                        + Names.quote(column.name()) + " set" + SchemaSql.defaultOf(column) + ";");
        }
        table.constraints().stream()
                .filter(RoutineSql::callsRoutine)
                .forEach(check -> statements.add(SchemaSql.addConstraint(table.shortName(), check)));
    }

    void addTriggers(TableView table, List<String> statements) {
        for (int id : table.triggerIds()) {
            StoredTrigger trigger = requireNonNull(StoredTrigger.of(catalog, id));
            statements.add(text.definition(trigger, false) + ";");
            String change = switch (trigger.definition().state()) {
                case 'D' -> "disable";
                case 'A' -> "enable always";
                case 'R' -> "enable replica";
                default -> null;
            };
            if (change != null)
                statements.add("alter table " + SchemaSql.table(table.shortName()) + " " + change + " trigger "
                        + Names.quote(trigger.object().name()) + ";");
        }
    }
}
