package dev.sengi.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How {@code copy} writes rows as text.
 *
 * @param nullText what stands for a null
 * @param forceQuote the columns that are always quoted; null for all
 * @param forceNotNull the columns in which the null text is text
 * @param forceNull the columns in which it is null even if quoted
 */
public record CopyOptions(
        boolean binary,
        boolean csv,
        char delimiter,
        String nullText,
        Header header,
        char quote,
        char escape,
        @Nullable List<String> forceQuote,
        List<String> forceNotNull,
        List<String> forceNull) {
    /** Whether the first line names the columns, and whether those names are checked. */
    public enum Header {
        NONE,
        PRESENT,
        MATCH
    }
}
