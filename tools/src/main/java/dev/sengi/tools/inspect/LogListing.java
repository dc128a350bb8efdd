package dev.sengi.tools.inspect;

import dev.sengi.inspect.LogEntry;
import dev.sengi.inspect.RelationFile;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Log records one by one, as the lines of a table or as JSON. */
final class LogListing {
    private final Map<Integer, String> names = new HashMap<>();
    private final long endLsn;

    LogListing(List<RelationFile> relations, long endLsn) {
        this.endLsn = endLsn;
        for (RelationFile relation : relations) {
            names.put(relation.fileId(), relation.kind() == RelationFile.Kind.CATALOG ? "catalog" : relation.name());
        }
    }

    static TextTable table(PrintWriter out) {
        return new TextTable(out, "lsn", "bytes", "xid", "kind", "of", "page", "change");
    }

    private @Nullable String nameOf(LogEntry.Part part) {
        return part.fileId() == 0 ? null : names.getOrDefault(part.fileId(), RelationFile.fileOf(part.fileId()));
    }

    void print(LogEntry entry, TextTable lines) {
        List<LogEntry.Part> parts = new ArrayList<>(entry.parts());
        if (!entry.savepoints().isEmpty())
            parts.add(new LogEntry.Part(
                    0,
                    -1,
                    "with savepoints " + Text.abbreviate(entry.savepoints().toString(), 60),
                    0));
        if (entry.fault() != null) parts.add(new LogEntry.Part(0, -1, "! " + entry.fault(), 0));
        if (parts.isEmpty()) parts.add(new LogEntry.Part(0, -1, "", 0));
        for (int i = 0; i < parts.size(); i++) {
            LogEntry.Part part = parts.get(i);
            boolean first = i == 0;
            lines.row(
                    first ? entry.lsn() : null,
                    first ? entry.bytes() : null,
                    first && entry.xid() != 0 ? entry.xid() : null,
                    first ? entry.kind() + (entry.lsn() >= endLsn ? " (past the end)" : "") : null,
                    nameOf(part),
                    part.page() < 0 ? null : part.page(),
                    part.change()
                            + (part.imageBytes() == 0
                                    ? ""
                                    : ", after an image of " + Text.count(part.imageBytes(), "byte")));
        }
    }

    void write(LogEntry entry, JsonWriter json) {
        json.beginObject()
                .field("lsn", entry.lsn())
                .field("bytes", entry.bytes())
                .field("xid", entry.xid() == 0 ? null : entry.xid())
                .field("kind", entry.kind());
        if (!entry.savepoints().isEmpty()) json.field("savepoints", entry.savepoints());
        if (entry.lsn() >= endLsn) json.field("pastEnd", true);
        if (entry.fault() != null) json.field("fault", entry.fault());
        json.name("changes").beginArray();
        for (LogEntry.Part part : entry.parts()) {
            json.beginObject()
                    .field("of", nameOf(part))
                    .field("page", part.page() < 0 ? null : part.page())
                    .field("change", part.change())
                    .field("imageBytes", part.imageBytes())
                    .end();
        }
        json.end().end();
    }
}
