package dev.sengi.tools.inspect;

import dev.sengi.buffer.PageFile;
import dev.sengi.catalog.Catalog;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A page file, and what the catalog says of it.
 *
 * @param table the table that it holds or indexes, if that definition can be used
 * @param recovered the pages as recovery would leave them, if the database could be opened
 */
public record Relation(
        String name,
        Kind kind,
        int fileId,
        @Nullable CompiledTable table,
        @Nullable CompiledIndex index,
        @Nullable PageFile recovered) {
    /** What the file holds. */
    public enum Kind {
        CATALOG,
        TABLE,
        INDEX,
        /** No usable catalog entry names the file. */
        UNKNOWN
    }

    /** A file that is known only by its id. */
    static Relation unnamed(int fileId, @Nullable PageFile recovered) {
        Kind kind = fileId == Catalog.FILE_ID ? Kind.CATALOG : Kind.UNKNOWN;
        return new Relation(PageFile.nameOf(fileId), kind, fileId, null, null, recovered);
    }

    /** The file's name in the database's directory. */
    public String file() {
        return PageFile.nameOf(fileId);
    }

    /** As in "table pets". */
    public String title() {
        return table == null ? (kind == Kind.CATALOG ? "the catalog" : "unnamed file") : word(kind) + " " + name;
    }

    /** For an index, how far its build is. */
    public @Nullable String state() {
        return index == null ? null : word(index.state());
    }

    /** The columns of a table, or the key of an index. */
    public String definition() {
        if (table == null) return "";
        if (index == null)
            return table.columns().stream()
                    .map(column -> column.name() + " " + column.type())
                    .collect(Collectors.joining(", ", "(", ")"));
        IndexDefinition definition = index.definition();
        return (definition.unique() ? "unique " : "")
                + (definition.predicate() == null ? "" : "partial ")
                + "on " + table.name() + " (" + String.join(", ", index.keyNames()) + ")"
                + (definition.included().isEmpty()
                        ? ""
                        : " include (" + String.join(", ", definition.included()) + ")");
    }

    /** A constant as people read it. */
    public static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
