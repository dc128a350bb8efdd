package dev.sengi.tools.transfer;

import dev.sengi.tools.cli.Text;
import dev.sengi.value.Values;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Values as SQL literals that mean the same to Sengi and to PostgreSQL. */
final class ValueSql {
    private static final int PIECE_LENGTH = 4096;

    private ValueSql() {}

    /**
     * Gives the literal in small pieces, so that a large value is never copied whole. Floats are quoted, which keeps NaN,
     * the infinities and a negative zero.
     */
    static void write(@Nullable Object value, Consumer<String> sql) {
        if (value == null || value instanceof Boolean) sql.accept(String.valueOf(value));
        else if (value instanceof Number && !(value instanceof Double || value instanceof Float))
            sql.accept(Values.toText(value));
        else if (value instanceof byte[] bytes) writeBytes(bytes, sql);
        else writeString(Values.toText(value), sql);
    }

    /** The cast lets {@code sengi sql} decode a long value without first holding all its digits. */
    private static void writeBytes(byte[] bytes, Consumer<String> sql) {
        sql.accept("E'\\\\x");
        for (int at = 0; at < bytes.length; at += PIECE_LENGTH)
            sql.accept(HexFormat.of().formatHex(bytes, at, Math.min(bytes.length, at + PIECE_LENGTH)));
        sql.accept(bytes.length > PIECE_LENGTH ? "'::bytea" : "'");
    }

    /** Escapes keep each row on one line, and mean the same whatever {@code standard_conforming_strings} says. */
    private static void writeString(String text, Consumer<String> sql) {
        StringBuilder piece = new StringBuilder(text.chars().anyMatch(ValueSql::needsEscape) ? "E'" : "'");
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (needsEscape(c)) piece.append(escape(c));
            else if (c == '\'') piece.append("''");
            else piece.append(c);
            if (piece.length() >= PIECE_LENGTH) {
                sql.accept(piece.toString());
                piece.setLength(0);
            }
        }
        sql.accept(piece.append('\'').toString());
    }

    private static boolean needsEscape(int c) {
        return c == '\\' || Text.isControl(c);
    }

    private static String escape(char c) {
        return switch (c) {
            case '\\' -> "\\\\";
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> "\\u" + HexFormat.of().toHexDigits(c);
        };
    }
}
