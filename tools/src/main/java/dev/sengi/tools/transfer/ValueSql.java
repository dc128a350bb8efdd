package dev.sengi.tools.transfer;

import dev.sengi.tools.cli.Text;
import dev.sengi.value.Values;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Values as SQL literals that mean the same to Sengi and to PostgreSQL. */
final class ValueSql {
    private ValueSql() {}

    /** Floats are quoted, which keeps NaN, the infinities and a negative zero. */
    static void append(@Nullable Object value, StringBuilder sql) {
        if (value == null || value instanceof Boolean) sql.append(value);
        else if (value instanceof Number && !(value instanceof Double || value instanceof Float))
            sql.append(Values.toText(value));
        else appendString(Values.toText(value), sql);
    }

    /** Escapes keep each row on one line, and mean the same whatever {@code standard_conforming_strings} says. */
    private static void appendString(String text, StringBuilder sql) {
        int start = sql.length();
        boolean escapes = false;
        sql.append('\'');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\' || Text.isControl(c)) {
                escapes = true;
                sql.append(
                        switch (c) {
                            case '\\' -> "\\\\";
                            case '\n' -> "\\n";
                            case '\r' -> "\\r";
                            case '\t' -> "\\t";
                            default -> "\\u" + HexFormat.of().toHexDigits(c);
                        });
            } else {
                if (c == '\'') sql.append(c);
                sql.append(c);
            }
        }
        sql.append('\'');
        if (escapes) sql.insert(start, 'E');
    }
}
