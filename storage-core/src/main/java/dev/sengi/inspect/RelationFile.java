package dev.sengi.inspect;

import dev.sengi.buffer.PageFile;
import dev.sengi.catalog.Catalog;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A page file, and what the catalog says of it. */
public final class RelationFile {
    private final String name;
    private final Kind kind;
    private final int fileId;
    final @Nullable CompiledTable table;
    final @Nullable CompiledIndex index;
    /** The pages as recovery would leave them, if the database could be opened. */
    final @Nullable PageFile recovered;

    /** What the file holds. */
    public enum Kind {
        CATALOG,
        TABLE,
        INDEX,
        /** No usable catalog entry names the file. */
        UNKNOWN
    }

    RelationFile(
            String name,
            Kind kind,
            int fileId,
            @Nullable CompiledTable table,
            @Nullable CompiledIndex index,
            @Nullable PageFile recovered) {
        this.name = name;
        this.kind = kind;
        this.fileId = fileId;
        this.table = table;
        this.index = index;
        this.recovered = recovered;
    }

    /** A file that is known only by its id. */
    static RelationFile unnamed(int fileId, @Nullable PageFile recovered) {
        Kind kind = fileId == Catalog.FILE_ID ? Kind.CATALOG : Kind.UNKNOWN;
        return new RelationFile(PageFile.nameOf(fileId), kind, fileId, null, null, recovered);
    }

    /** The id in a page file's name, or a negative number if it is no such name. */
    public static int fileIdOf(String file) {
        return PageFile.idOf(file);
    }

    /** The name of the page file with that id. */
    public static String fileOf(int fileId) {
        return PageFile.nameOf(fileId);
    }

    public String name() {
        return name;
    }

    public Kind kind() {
        return kind;
    }

    public int fileId() {
        return fileId;
    }

    /** The table that it holds or indexes, if that definition can be used. */
    public @Nullable TableView table() {
        return table;
    }

    /** The index that it holds, if any. */
    public @Nullable IndexView index() {
        return index;
    }

    /** The ids of its own file and, for a table, of its indexes' files. */
    public List<Integer> fileIdsWithIndexes() {
        List<Integer> ids = new ArrayList<>(List.of(fileId));
        if (table != null && index == null) table.allIndexes().forEach(each -> ids.add(each.fileId()));
        return ids;
    }

    /** How many pages recovery would leave in it; null if the database could not be opened. */
    public @Nullable Integer recoveredPageCount() {
        return recovered == null ? null : recovered.pageCount();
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
