package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.CopyOptions;
import java.io.IOException;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Cuts the text of a {@code copy from} into rows of fields. It asks for no more text than a row needs. */
public final class CopyReader {
    private static final int END = -1;
    private static final int PIECE_CHARS = 128 * 1024;
    private static final int LONGEST_ESCAPE_CHARS = 4;

    /** Takes the fields that are too long to read at once. */
    @FunctionalInterface
    public interface LongFields {
        /** Reads all the pieces, the last of which is followed by null. What it returns stands for the field. */
        Object keep(int index, Supplier<@Nullable String> pieces);
    }

    /** What ended a piece of a field. */
    private enum Stop {
        DELIMITER,
        LINE,
        LENGTH
    }

    private final Reader in;
    private final CopyOptions options;
    private final char[] buffer = new char[8192];
    private int at;
    private int filled;
    private final LongFields longFields;
    private final StringBuilder field = new StringBuilder();
    private Stop stop = Stop.LINE;
    private boolean inQuotes;
    private final List<@Nullable Object> fields = new ArrayList<>();
    private final BitSet quoted = new BitSet();
    private final int mostFields;

    /** How the first line ended, as all must. */
    private @Nullable String ending;

    private boolean ended;
    private long line;

    /** For rows of so many fields at most. */
    public CopyReader(Reader in, CopyOptions options, int columns, LongFields longFields) {
        this.longFields = longFields;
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

    /**
     * The next row, good until the one after, or null at the end. A field is null, a string, or what stands for a long
     * one. A row with too many fields keeps one of those.
     */
    public @Nullable List<@Nullable Object> next() {
        if (ended) return null;
        line++;
        if (peek() == END) return null;
        fields.clear();
        quoted.clear();
        do {
            String raw = readPiece();
            boolean bare = !quoted.get(fields.size());
            if (stop == Stop.LINE && fields.isEmpty() && bare) {
                ended |= options.csv() && raw.equals("\\.");
                if (ended && (options.csv() || raw.isEmpty())) return null;
            }
            Object value;
            if (stop == Stop.LENGTH) value = longFields.keep(fields.size(), piecesFrom(raw));
            else value = bare && raw.equals(options.nullText()) ? null : decoded(raw);
            if (fields.size() <= mostFields) fields.add(value);
        } while (stop == Stop.DELIMITER);
        return fields;
    }

    private Supplier<@Nullable String> piecesFrom(String first) {
        Queue<String> unread = new ArrayDeque<>(List.of(first));
        return () -> {
            if (!unread.isEmpty()) return decoded(unread.remove());
            return stop == Stop.LENGTH ? decoded(readPiece()) : null;
        };
    }

    private String decoded(String raw) {
        return options.csv() || raw.indexOf('\\') < 0 ? raw : CopyEscapes.decode(raw);
    }

    private String readPiece() {
        field.setLength(0);
        stop = options.csv() ? readCsv() : readText();
        return field.toString();
    }

    private Stop readText() {
        for (int sinceNumber = LONGEST_ESCAPE_CHARS; ; sinceNumber++) {
            // Several numeric escapes may spell one character, so a piece never ends near one.
            if (sinceNumber >= LONGEST_ESCAPE_CHARS && isPieceFull()) return Stop.LENGTH;
            int c = read();
            if (c == options.delimiter()) return Stop.DELIMITER;
            if (endsLine(c)) return Stop.LINE;
            if (c == '\\') {
                c = read();
                if (c == END) return Stop.LINE;
                if (c == '.') return endMarker();
                if (c == 'x' || Character.isDigit(c)) sinceNumber = 0;
                field.append('\\');
            }
            field.append((char) c);
        }
    }

    private Stop endMarker() {
        if (!endsLine(read()))
            throw malformed("end-of-copy marker corrupt: nothing may follow \\. on its line, not even a space");
        ended = true;
        return Stop.LINE;
    }

    private Stop readCsv() {
        while (!isPieceFull()) {
            int c = read();
            if (inQuotes && c == END) throw malformed("unterminated CSV quoted field");
            if (inQuotes && c == options.escape() && (peek() == options.quote() || peek() == options.escape())) {
                field.append((char) read());
            } else if (c == options.quote()) {
                quoted.set(fields.size());
                inQuotes = !inQuotes;
            } else if (!inQuotes && c == options.delimiter()) {
                return Stop.DELIMITER;
            } else if (!inQuotes && endsLine(c)) {
                return Stop.LINE;
            } else {
                if (c == '\n') line++;
                field.append((char) c);
            }
        }
        return Stop.LENGTH;
    }

    private boolean isPieceFull() {
        return field.length() >= PIECE_CHARS && !Character.isHighSurrogate(field.charAt(field.length() - 1));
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
