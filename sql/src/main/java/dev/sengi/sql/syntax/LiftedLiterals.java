package dev.sengi.sql.syntax;

import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Token.Kind;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A text with parameters in place of the numbers and strings that follow a symbol. One that follows a word, as in
 * {@code limit 1} or {@code date '2001-02-03'}, stays.
 *
 * @param key the same for texts that differ only in the values of those literals
 * @param types null for a string
 */
public record LiftedLiterals(String key, int textLength, List<@Nullable DataType> types, List<String> literals) {
    private static final int MAX_LITERALS = 100;
    /** So many digits always fit an integer. */
    private static final int SHORT_DIGITS = 9;

    /** Null if it has no such literal, or too many, or a fault. */
    public static @Nullable LiftedLiterals of(String sql) {
        Lexer lexer = new Lexer(sql);
        StringBuilder key = new StringBuilder(sql.length() + 16);
        List<@Nullable DataType> types = new ArrayList<>();
        List<String> literals = new ArrayList<>();
        int copied = 0;
        Token before = lexer.next();
        for (Token token = lexer.next(); token.kind() != Kind.END; before = token, token = lexer.next()) {
            if (token.kind().compareTo(Kind.PARAMETER) >= 0 || literals.size() > MAX_LITERALS) return null;
            boolean number = token.kind() == Kind.NUMBER;
            if (before.kind() != Kind.SYMBOL || (!number && token.kind() != Kind.STRING)) continue;
            DataType type =
                    !number ? null : isShort(token.text()) ? DataType.INTEGER : Scalars.typeOfNumber(token.text());
            // The least integer is an integer only together with its sign.
            if (number
                    && !isShort(token.text())
                    && before.is("-")
                    && !Objects.equals(type, Scalars.typeOfNumber("-" + token.text()))) continue;
            types.add(type);
            literals.add(token.text());
            key.append(sql, copied, token.start())
                    .append('$')
                    .append(literals.size())
                    .append(' ');
            copied = token.end();
        }
        if (literals.isEmpty()) return null;
        int textLength = key.append(sql, copied, sql.length()).length();
        for (DataType type : types)
            key.append('\0').append(type == null ? 0 : SqlTypes.of(type).oid());
        return new LiftedLiterals(key.toString(), textLength, types, literals);
    }

    private static boolean isShort(String number) {
        for (int i = 0; i < number.length(); i++) {
            if (number.charAt(i) < '0' || number.charAt(i) > '9') return false;
        }
        return number.length() <= SHORT_DIGITS;
    }

    /** The text with its parameters. */
    public String text() {
        return key.substring(0, textLength);
    }
}
