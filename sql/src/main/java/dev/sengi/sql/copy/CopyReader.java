package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.CopyOptions;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cuts the text of a {@code copy from} into rows of fields. It asks for no more text than a row needs. */
public final class CopyReader {
    private static final int END = -1;
    private static final int MOST_FIELD_CHARS = 1 << 30;

    private final Reader in;
    private final CopyOptions options;
    private final char[] buffer = new char[8192];
    private int at;
    private int filled;
    private StringBuilder field = new StringBuilder();
    private final List<@Nullable String> fields = new ArrayList<>();
    private final BitSet quoted = new BitSet();
    private final int mostFields;

    /** How the first line ended, as all must. */
    private @Nullable String ending;

    private boolean ended;
    private long line;

    /** For rows of so many fields at most. */
    public CopyReader(Reader in, CopyOptions options, int columns) {
        this.in = in;
        this.options = options;
        mostFields = columns;
    }

    /** The line being read, from 1. */
    public long line() {
        return line;
    }

    /** Whether a field of the last row had quotes. */
    public boolean wasQuoted(int index) {
        return quoted.get(index);
    }

    /** The next row, good until the one after, or null at the end. A row with too many fields keeps one of those. */
    public @Nullable List<@Nullable String> next() {
        if (ended) return null;
        line++;
        if (peek() == END) return null;
        fields.clear();
        quoted.clear();
        return (options.csv() ? readCsv() : readText()) ? fields : null;
    }

    private boolean readText() {
        boolean escaped = false;
        while (true) {
            int c = read();
            if (c == '\\' && peek() == '.') {
                read();
                if (!endsLine(read())) throw malformed("end-of-copy marker corrupt");
                ended = true;
                if (fields.isEmpty() && field.isEmpty()) return false;
                c = END;
            }
            if (c == '\\') {
                if (peek() != END) field.append('\\').append((char) read());
                escaped = true;
            } else if (c == options.delimiter() || endsLine(c)) {
                String raw = takeField();
                add(raw.equals(options.nullText()) ? null : escaped ? CopyEscapes.decode(raw) : raw);
                escaped = false;
                if (c != options.delimiter()) return true;
            } else {
                append(c);
            }
        }
    }

    private boolean readCsv() {
        while (true) {
            int c = read();
            if (c == options.quote()) {
                quoted.set(fields.size());
                readQuoted();
            } else if (c == options.delimiter() || endsLine(c)) {
                boolean bare = !quoted.get(fields.size());
                String text = takeField();
                boolean last = c != options.delimiter();
                ended = last && bare && fields.isEmpty() && text.equals("\\.");
                add(bare && text.equals(options.nullText()) ? null : text);
                if (last) return !ended;
            } else {
                append(c);
            }
        }
    }

    private void readQuoted() {
        while (true) {
            int c = read();
            if (c == END) throw malformed("unterminated CSV quoted field");
            if (c == options.escape() && (peek() == options.quote() || peek() == options.escape())) c = read();
            else if (c == options.quote()) return;
            else if (c == '\n') line++;
            append(c);
        }
    }

    private void append(int c) {
        if (field.length() >= MOST_FIELD_CHARS)
            throw new SengiException(
                    SqlState.PROGRAM_LIMIT_EXCEEDED, "the field is longer than any value; look for a quote left open");
        field.append((char) c);
    }

    private String takeField() {
        String text = field.toString();
        if (text.length() > buffer.length) field = new StringBuilder();
        else field.setLength(0);
        return text;
    }

    private void add(@Nullable String text) {
        if (fields.size() <= mostFields) fields.add(text);
    }

    /** Takes the rest of the ending too. */
    private boolean endsLine(int c) {
        if (c != '\n' && c != '\r') return c == END;
        String found = c == '\n' ? "\n" : "\r";
        if (c == '\r' && !found.equals(ending) && peek() == '\n') {
            read();
            found = "\r\n";
        }
        if (ending == null) ending = found;
        if (found.equals(ending)) return true;
        throw malformed(
                (c == '\n' ? "newline" : "carriage return") + " found in data, whose first line ends otherwise; "
                        + (options.csv() ? "quote the field" : "write it with a backslash"));
    }

    private int read() {
        int c = peek();
        if (c != END) at++;
        return c;
    }

    private int peek() {
        try {
            while (at == filled) {
                filled = in.read(buffer);
                at = 0;
            }
            return filled < 0 ? END : buffer[at];
        } catch (CharacterCodingException e) {
            throw new SengiException(
                    SqlState.CHARACTER_NOT_IN_REPERTOIRE, "invalid byte sequence for encoding \"UTF8\"", e);
        } catch (IOException e) {
            throw new SengiException(SqlState.IO_ERROR, "could not read the data: " + e.getMessage(), e);
        }
    }

    private static SengiException malformed(String message) {
        return new SengiException(SqlState.BAD_COPY_FILE_FORMAT, message);
    }
}
