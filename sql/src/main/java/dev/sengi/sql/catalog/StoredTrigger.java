package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.WrittenNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.sql.syntax.TriggerDefinition;
import dev.sengi.type.Names;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A trigger in the catalog. */
public record StoredTrigger(CatalogObject object, TriggerDefinition definition, List<Dependency> dependencies) {
    /** Null if it is gone. */
    public static @Nullable StoredTrigger of(CatalogView catalog, int id) {
        CatalogObject object = catalog.object(id);
        Definition stored = catalog.definition(id);
        return object == null || stored == null || stored.kind() != ObjectKind.TRIGGER
                ? null
                : new StoredTrigger(object, TriggerDefinition.decode(stored.body()), stored.dependencies());
    }

    public int functionId() {
        return dependencies.get(TriggerDefinition.FUNCTION_PLACE).objectId();
    }

    public long tableOid() {
        return Oids.of(object.tableId());
    }

    /** The columns of its {@code update of}. */
    public List<Integer> columnNumbers() {
        return dependencies.stream()
                .skip(TriggerDefinition.FIRST_COLUMN_PLACE)
                .limit(definition.columnCount())
                .map(Dependency::columnNumber)
                .toList();
    }

    /** Its condition with the present names of what that uses; empty if it has none. */
    public String condition(CatalogView catalog) {
        String[] pieces = definition.condition().split(TriggerDefinition.BOUNDARY, -1);
        for (int i = 1; i < pieces.length; i += 2)
            pieces[i] = nameOf(dependencies.get(Integer.parseInt(pieces[i])), catalog);
        return String.join("", pieces);
    }

    /** As SQL writes it. */
    static String nameOf(Dependency used, CatalogView catalog) {
        CatalogObject object = catalog.object(used.objectId());
        if (object == null)
            throw new SengiException(
                    SqlState.UNDEFINED_OBJECT, "the trigger has been dropped, with something that it uses");
        if (used.columnNumber() == 0) return WrittenNames.write(object.qualifiedName());
        return Names.quote(requireNonNull(ViewBody.columnsOf(object, catalog).get(used.columnNumber()))
                .name());
    }
}
