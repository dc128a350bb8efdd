package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.type.Names;
import dev.sengi.type.TypeErrors;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Names inside text, as {@code nextval} and {@code search_path} take them: folded to lower case unless quoted. */
public final class WrittenNames {
    private static final int MAX_BYTES = 63;

    private WrittenNames() {}

    /** The engine's name for a relation that is written with or without its schema; 42602 if it is no name. */
    public static String relation(String text) {
        List<String> parts = split(text, '.');
        if (parts == null || parts.isEmpty())
            throw new SengiException(SqlState.INVALID_NAME, "invalid name syntax: " + text);
        if (parts.size() > 2) throw TypeErrors.unsupported("cross-database references are not implemented: " + text);
        return parts.size() == 1 ? parts.get(0) : SchemaNames.qualify(parts.get(0), parts.get(1));
    }

    /** What {@link #relation} reads as that name. */
    public static String write(String name) {
        String schema = SchemaNames.schemaOf(name);
        return (schema == null ? "" : Names.quote(schema) + ".") + Names.quote(SchemaNames.localName(name));
    }

    /** The names in a list; null if it is malformed. */
    public static @Nullable List<String> split(String text, char separator) {
        List<String> names = new ArrayList<>();
        int at = skipSpace(text, 0);
        while (at < text.length()) {
            StringBuilder name = new StringBuilder();
            at = text.charAt(at) == '"' ? readQuoted(text, at, name) : readPlain(text, at, separator, name);
            if (at < 0) return null;
            names.add(clipped(name.toString()));
            at = skipSpace(text, at);
            if (at == text.length()) break;
            if (text.charAt(at) != separator) return null;
            at = skipSpace(text, at + 1);
            if (at == text.length()) return null;
        }
        return names;
    }

    private static int readQuoted(String text, int start, StringBuilder name) {
        for (int at = start + 1; at < text.length(); at++) {
            if (text.charAt(at) == '"' && !text.startsWith("\"", ++at)) return at;
            name.append(text.charAt(at));
        }
        return -1;
    }

    private static int readPlain(String text, int start, char separator, StringBuilder name) {
        int at = start;
        for (; at < text.length() && text.charAt(at) != separator && !Character.isWhitespace(text.charAt(at)); at++) {
            char letter = text.charAt(at);
            name.append(letter >= 'A' && letter <= 'Z' ? Character.toLowerCase(letter) : letter);
        }
        return at == start ? -1 : at;
    }

    private static int skipSpace(String text, int start) {
        int at = start;
        while (at < text.length() && Character.isWhitespace(text.charAt(at))) at++;
        return at;
    }

    private static String clipped(String name) {
        CharBuffer letters = CharBuffer.wrap(name);
        StandardCharsets.UTF_8.newEncoder().encode(letters, ByteBuffer.allocate(MAX_BYTES), true);
        return name.substring(0, letters.position());
    }
}
