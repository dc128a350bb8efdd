package dev.sengi.sql.copy;

import dev.sengi.sql.syntax.CopyOptions;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives rows of fields to the client as the lines of a {@code copy to}. */
public final class CopyWriter {
    private final Consumer<String> out;
    private final CopyOptions options;
    private final BitSet alwaysQuoted;

    /** Writes the header, if there is to be one. */
    public CopyWriter(Consumer<String> out, CopyOptions options, List<String> names, BitSet alwaysQuoted) {
        this.out = out;
        this.options = options;
        this.alwaysQuoted = alwaysQuoted;
        if (options.header() != CopyOptions.Header.NONE) write(names.toArray(String[]::new), new BitSet());
    }

    public void write(@Nullable String[] fields) {
        write(fields, alwaysQuoted);
    }

    private void write(@Nullable String[] fields, BitSet forced) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < fields.length; i++) {
            if (i > 0) line.append(options.delimiter());
            String text = fields[i];
            if (text == null) line.append(options.nullText());
            else if (!options.csv()) CopyEscapes.encode(text, options.delimiter(), line);
            else if (forced.get(i) || needsQuotes(text, fields.length == 1)) quote(text, line);
            else line.append(text);
        }
        out.accept(line.append('\n').toString());
    }

    private boolean needsQuotes(String text, boolean alone) {
        return text.equals(options.nullText())
                || (alone && text.equals("\\."))
                || text.chars()
                        .anyMatch(c -> c == options.delimiter() || c == options.quote() || c == '\n' || c == '\r');
    }

    private void quote(String text, StringBuilder line) {
        line.append(options.quote());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == options.quote() || c == options.escape()) line.append(options.escape());
            line.append(c);
        }
        line.append(options.quote());
    }
}
