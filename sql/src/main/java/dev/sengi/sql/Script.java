package dev.sengi.sql;

import dev.sengi.sql.syntax.Lexer;
import dev.sengi.sql.syntax.StatementEnd;
import dev.sengi.sql.syntax.Token;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Text cut at its semicolons, minding strings, quoted names, comments, parentheses and {@code begin atomic}.
 *
 * @param statements those that end in a semicolon, without the empty ones
 * @param rest what follows the last of them, or null if that is only space and finished comments. At a prompt it means
 *     that the input is incomplete; at the end of a file it is the last statement.
 */
public record Script(List<Piece> statements, @Nullable Piece rest) {
    /** A statement without its semicolon, and the line (from 1) of the text on which it starts. */
    public record Piece(String sql, int line) {}

    /** Never fails. */
    public static Script split(String text) {
        List<Piece> statements = new ArrayList<>();
        Lexer lexer = new Lexer(text);
        Token token = lexer.next();
        int line = 1;
        int counted = 0;
        while (token.kind() != Token.Kind.END) {
            int start = token.start();
            for (; counted < start; counted++) {
                if (text.charAt(counted) == '\n') line++;
            }
            for (StatementEnd end = new StatementEnd(); !end.isAt(token); token = lexer.next()) {
                if (token.kind() == Token.Kind.END)
                    return new Script(statements, new Piece(text.substring(start), line));
            }
            if (token.start() > start) statements.add(new Piece(text.substring(start, token.start()), line));
            token = lexer.next();
        }
        return new Script(statements, null);
    }
}
