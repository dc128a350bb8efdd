package dev.sengi.sql;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Text cut at its semicolons, minding strings, quoted names, comments and parentheses.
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
        throw new UnsupportedOperationException();
    }
}
