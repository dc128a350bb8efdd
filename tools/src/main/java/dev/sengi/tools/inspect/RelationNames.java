package dev.sengi.tools.inspect;

import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.Relation;
import dev.sengi.tools.cli.UsageException;
import java.util.List;

/** Tables, indexes and page files as the user names them. */
final class RelationNames {
    private RelationNames() {}

    static List<String> all(Inspection inspection) {
        return inspection.relations().stream().map(Relation::name).toList();
    }

    /** A wrong call if there is none of that name. */
    static Relation require(Inspection inspection, String name) {
        return inspection.find(name).orElseThrow(() -> UsageException.noSuch("table or index", name, all(inspection)));
    }
}
