package dev.sengi.inspect;

import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceView;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** An object that has no file, as people read it. */
public record ObjectSummary(String name, String kind, String definition) {
    /** Leaves out {@code public}, which goes without saying. */
    public static List<ObjectSummary> allIn(CatalogView catalog) {
        List<ObjectSummary> summaries = new ArrayList<>();
        for (CatalogObject object : catalog.objects()) {
            boolean hasNoFile = object.kind() != ObjectKind.TABLE
                    && object.kind() != ObjectKind.INDEX
                    && object.kind() != ObjectKind.CONSTRAINT;
            boolean schema = object.kind() == ObjectKind.SCHEMA;
            if (!hasNoFile || (schema && object.name().equals(SchemaNames.PUBLIC))) continue;
            String name =
                    schema ? object.name() : SchemaNames.display(SchemaNames.shortest(object.schema(), object.name()));
            summaries.add(new ObjectSummary(name, object.kind().word(), definitionOf(object.id(), catalog)));
        }
        return summaries;
    }

    private static String definitionOf(int id, CatalogView catalog) {
        SequenceView sequence = catalog.sequence(id);
        if (sequence != null)
            return sequence.options().type()
                    + (sequence.position().called() ? ", last value " : ", next value ")
                    + sequence.position().value();
        Definition definition = catalog.definition(id);
        return definition == null
                ? ""
                : definition.columns().stream()
                        .map(column -> column.name() + " " + column.type())
                        .collect(Collectors.joining(", ", "(", ")"));
    }
}
