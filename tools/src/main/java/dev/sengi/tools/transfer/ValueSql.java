package dev.sengi.tools.transfer;

import static dev.sengi.tools.transfer.TextPieces.PIECE_LENGTH;

import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.tools.cli.Text;
import dev.sengi.type.NumberType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Values as SQL literals that mean the same to Sengi and to PostgreSQL. */
final class ValueSql {

    /** Lets {@code sengi sql} decode a long value without first holding all its digits. */
    private static final String BYTEA_CAST = "::bytea";

    private ValueSql() {}

    /**
     * Gives the literal in small pieces, so that a large value is never copied whole. Floats are quoted, which keeps NaN,
     * the infinities and a negative zero. So are identifiers such as an xid, to which no integer can be assigned.
     */
    static void write(@Nullable Object value, DataType type, Consumer<String> sql) {
        if (value == null || value instanceof Boolean) sql.accept(String.valueOf(value));
        else if (value instanceof Number
                && !(value instanceof Double || value instanceof Float)
                && SqlTypes.of(type) instanceof NumberType) sql.accept(Values.toText(value));
        else if (value instanceof byte[] bytes) writeBytes(bytes, sql);
        else if (value instanceof StreamedValue streamed) writeStreamed(streamed, sql);
        else writeString(TextPieces.of(Values.toText(value)), sql);
    }

    private static void writeStreamed(StreamedValue value, Consumer<String> sql) {
        writeString(TextPieces.of(value), sql);
        if (value.kind() == Kind.BYTEA) sql.accept(BYTEA_CAST);
    }

    private static void writeBytes(byte[] bytes, Consumer<String> sql) {
        sql.accept("E'\\\\x");
        for (int at = 0; at < bytes.length; at += PIECE_LENGTH)
            sql.accept(HexFormat.of().formatHex(bytes, at, Math.min(bytes.length, at + PIECE_LENGTH)));
        sql.accept(bytes.length > PIECE_LENGTH ? "'" + BYTEA_CAST : "'");
    }

    /** Escapes keep each row on one line, and mean the same whatever {@code standard_conforming_strings} says. */
    private static void writeString(TextPieces text, Consumer<String> sql) {
        sql.accept(text.anyMatch(piece -> piece.chars().anyMatch(ValueSql::needsEscape)) ? "E'" : "'");
        text.forEach(piece -> sql.accept(escaped(piece)));
        sql.accept("'");
    }

    private static String escaped(String text) {
        StringBuilder escaped = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (needsEscape(c)) escaped.append(escape(c));
            else if (c == '\'') escaped.append("''");
            else escaped.append(c);
        }
        return escaped.toString();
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
