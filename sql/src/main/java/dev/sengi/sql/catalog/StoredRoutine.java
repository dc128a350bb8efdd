package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A function or a procedure in the catalog. */
public record StoredRoutine(CatalogObject object, Definition stored, RoutineDefinition definition) {
    /** Null if it is gone. */
    public static @Nullable StoredRoutine of(CatalogView catalog, int id) {
        CatalogObject object = catalog.object(id);
        Definition stored = catalog.definition(id);
        return object == null || stored == null || stored.kind() != ObjectKind.FUNCTION
                ? null
                : new StoredRoutine(object, stored, RoutineDefinition.decode(stored));
    }

    /** All that the name may stand for, in the order of the search path. */
    public static List<StoredRoutine> named(CatalogView catalog, String name) {
        return catalog.routines(name).stream()
                .flatMap(object -> Stream.ofNullable(of(catalog, object.id())))
                .toList();
    }

    /** The one that a statement names; null if there is none, and 42725 if a bare name fits several. */
    public static @Nullable StoredRoutine find(Session session, RoutineStatement.Target target) {
        List<StoredRoutine> all = named(session.catalog(), target.name());
        List<RoutineStatement.Parameter> written = target.parameters();
        if (written == null) {
            if (all.stream().anyMatch(each -> !all.get(0).takes(typesOf(each.definition.inputs()))))
                throw new SengiException(
                        SqlState.AMBIGUOUS_FUNCTION,
                        "function name \"" + SchemaNames.display(target.name())
                                + "\" is not unique; give its argument list");
            return all.isEmpty() ? null : all.get(0);
        }
        List<RoutineType> types = written.stream()
                .filter(each -> each.mode() != Mode.OUT)
                .map(each -> RoutineType.read(each.type(), session))
                .toList();
        return Stream.concat(
                        all.stream().filter(each -> each.takes(types)),
                        all.stream().filter(each -> same(typesOf(each.definition.arguments()), types)))
                .findFirst()
                .orElse(null);
    }

    public static List<RoutineType> typesOf(List<RoutineDefinition.Parameter> parameters) {
        return parameters.stream().map(RoutineDefinition.Parameter::type).toList();
    }

    /** Whether its inputs have just these types, which is what tells it from its namesakes. */
    public boolean takes(List<RoutineType> types) {
        return same(typesOf(definition.inputs()), types);
    }

    public static boolean same(List<RoutineType> first, List<RoutineType> second) {
        return first.size() == second.size()
                && IntStream.range(0, first.size()).allMatch(i -> first.get(i).isSameAs(second.get(i)));
    }

    public int id() {
        return object.id();
    }

    /** What tells it from its namesakes in {@code information_schema}. */
    public String specificName() {
        return object.name() + "_" + Oids.of(id());
    }

    /** As in a message: {@code gross(numeric,integer)}. */
    public String title(CatalogView catalog) {
        return definition.inputs().stream()
                .map(RoutineDefinition.Parameter::type)
                .map(type -> {
                    CatalogObject relation = catalog.object(type.relationId());
                    return type.plain() != null
                            ? SqlTypes.of(type.plain()).sqlName()
                            : relation != null ? relation.name() : String.valueOf(type.pseudo());
                })
                .collect(Collectors.joining(
                        ",", SchemaNames.display(SchemaNames.shortest(object.schema(), object.name())) + "(", ")"));
    }
}
