package dev.sengi.tools.inspect;

import dev.sengi.inspect.LogEntry;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.TextTable;
import java.io.PrintWriter;
import java.util.Map;
import java.util.TreeMap;

/** Records and their bytes, counted by kind. */
final class LogStatistics {
    private final Map<String, Tally> byKind = new TreeMap<>();
    private final Tally total = new Tally();

    private static final class Tally {
        long records;
        long bytes;
        long imageBytes;

        void add(LogEntry entry) {
            records++;
            bytes += entry.bytes();
            imageBytes += entry.imageBytes();
        }
    }

    void add(LogEntry entry) {
        byKind.computeIfAbsent(entry.kind(), kind -> new Tally()).add(entry);
        total.add(entry);
    }

    void print(PrintWriter out) {
        try (TextTable table = new TextTable(out, "kind", "records", "bytes", "in images")) {
            byKind.forEach((kind, tally) -> table.row(kind, tally.records, tally.bytes, tally.imageBytes));
            table.row("total", total.records, total.bytes, total.imageBytes);
        }
    }

    void write(JsonWriter json) {
        json.name("kinds").beginArray();
        byKind.forEach((kind, tally) -> json.beginObject()
                .field("kind", kind)
                .field("records", tally.records)
                .field("bytes", tally.bytes)
                .field("imageBytes", tally.imageBytes)
                .end());
        json.end();
    }
}
