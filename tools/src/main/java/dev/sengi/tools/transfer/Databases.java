package dev.sengi.tools.transfer;

import dev.sengi.engine.Engine;
import dev.sengi.engine.SharedStore;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Column;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.cli.WrongCalls;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens databases and finds tables as these commands and the shell all do. */
public final class Databases {
    private Databases() {}

    /** Creates the database if it is missing. */
    static Store openForWriting(Path directory) {
        return open(directory, true, ArchiveOptions.NONE, "");
    }

    /** Changes no byte, even of a database that crashed. */
    static Store openForReading(Path directory) {
        if (!Files.exists(directory)) throw new UsageException("There is no database " + directory + ".");
        return open(directory, false, ArchiveOptions.NONE, "");
    }

    /** Opens for writing or only for reading. The advice ends the error if the path turns out to be a file. */
    public static Store open(Path directory, boolean writing, ArchiveOptions archive, String advice) {
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new UsageException(directory + " is a file, but a database is a directory." + advice);
        }
        StoreOptions usual = StoreOptions.DEFAULTS;
        StoreOptions options = new StoreOptions(
                writing,
                !writing,
                usual.poolBytes(),
                usual.segmentBytes(),
                usual.checkpointBytes(),
                true,
                writing,
                archive);
        // A follower opens itself again when it takes a new base.
        return WrongCalls.blame(() ->
                archive.followed() == null ? Engine.open(directory, options) : SharedStore.open(directory, options));
    }

    /** The table of exactly that name, or else the one that the name means in SQL. */
    static @Nullable TableView find(Session session, String name) {
        TableView exact = session.findTable(name);
        if (exact == null) exact = session.findTable(sqlName(name));
        List<String> parts = WrittenNames.split(name, '.');
        return exact != null || parts == null || parts.size() != 2
                ? exact
                : session.findTable(WrittenNames.relation(name));
    }

    static TableView require(Session session, String name) {
        TableView table = find(session, name);
        if (table != null) return table;
        throw UsageException.noSuch(
                "table",
                name,
                session.tables().stream().map(TableView::displayName).toList());
    }

    /** As in SQL, ASCII capitals are made small unless the name stands in double quotes. */
    public static String sqlName(String name) {
        if (name.length() > 2 && name.startsWith("\"") && name.endsWith("\"")) {
            return name.substring(1, name.length() - 1).replace("\"\"", "\"");
        }
        StringBuilder folded = new StringBuilder();
        name.chars().forEach(c -> folded.append((char) (c < 0x80 ? Character.toLowerCase(c) : c)));
        return folded.toString();
    }

    static List<String> columnNames(List<Column> columns) {
        return columns.stream().map(Column::name).toList();
    }
}
