package dev.sengi.tools.inspect;

import dev.sengi.inspect.Inspection;
import dev.sengi.inspect.RelationFile;
import dev.sengi.tools.cli.UsageException;
import java.util.List;

/** Tables, indexes and page files as the user names them. */
final class RelationNames {
    private RelationNames() {}

    static List<String> all(Inspection inspection) {
        return inspection.relations().stream().map(RelationFile::name).toList();
    }

    /** A wrong call if there is none of that name. */
    static RelationFile require(Inspection inspection, String name) {
        return inspection.find(name).orElseThrow(() -> UsageException.noSuch("table or index", name, all(inspection)));
    }
}
