package dev.sengi.tools.shell;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.JsonWriter;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.TextTable;
import dev.sengi.type.Values;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The ways of printing rows. Each streams, and shows a value as PostgreSQL's text for it. */
enum ResultFormat {
    /** Aligned columns and a count. Null is blank. */
    TABLE {
        @Override
        void print(List<String> labels, Rows rows, Console console) {
            long count = 0;
            try (TextTable table = new TextTable(console.out(), labels.toArray(String[]::new))) {
                for (var row = rows.next(); row != null; row = rows.next(), count++) {
                    for (int i = 0; i < row.length; i++) row[i] = shown(row[i]);
                    table.row(row);
                }
            }
            console.out().println("(" + Text.count(count, "row") + ")");
        }
    },

    /** A header and records. Null is an empty field, and the empty string a quoted one. */
    CSV {
        @Override
        void print(List<String> labels, Rows rows, Console console) {
            CsvWriter csv = CsvWriter.builder()
                    .quoteStrategy(QuoteStrategies.EMPTY)
                    .lineDelimiter(LineDelimiter.LF)
                    .bufferSize(0)
                    .build(console.out());
            boolean terminal = console.isTerminal(Console.Stream.OUT);
            @Nullable String[] fields = new String[labels.size()];
            for (@Nullable Object[] row = labels.toArray(); row != null; row = rows.next()) {
                for (int i = 0; i < fields.length; i++) {
                    Object value = row[i];
                    fields[i] = value == null
                            ? null
                            : terminal ? Text.printable(Values.toText(value)) : Values.toText(value);
                }
                csv.writeRecord(fields);
            }
        }
    },

    /** An array of objects, on one line. */
    JSON {
        @Override
        void print(List<String> labels, Rows rows, Console console) {
            List<String> names = distinct(labels);
            JsonWriter json = new JsonWriter(console.out()).beginArray();
            for (var row = rows.next(); row != null; row = rows.next()) {
                json.beginObject();
                for (int i = 0; i < row.length; i++)
                    json.field(names.get(i), row[i] instanceof Boolean ? row[i] : shown(row[i]));
                json.end();
            }
            json.end();
        }
    };

    /** Rows that the printer may overwrite. */
    @FunctionalInterface
    interface Rows {
        /** Null at the end. */
        @Nullable
        Object @Nullable [] next();
    }

    abstract void print(List<String> labels, Rows rows, Console console);

    private static @Nullable Object shown(@Nullable Object value) {
        if (value == null) return null;
        return value instanceof Number number ? new ShownNumber(number) : Values.toText(value);
    }

    /** Numbers a label that repeats, as {@code id_2}, since most readers of JSON keep only one value for a name. */
    private static List<String> distinct(List<String> labels) {
        Set<String> names = new LinkedHashSet<>();
        for (String label : labels) {
            String name = label;
            for (int n = 2; names.contains(name) || (n > 2 && labels.contains(name)); n++) name = label + "_" + n;
            names.add(name);
        }
        return List.copyOf(names);
    }
}
