package dev.sengi.naming;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A record's component stands for the column of its name in snake case. */
public final class ColumnNames {
    private static final Pattern WORD_BREAK =
            Pattern.compile("(?<=[\\p{Ll}\\d])(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})");

    private ColumnNames() {}

    public static String snakeCase(String component) {
        return WORD_BREAK.matcher(component).replaceAll("_").toLowerCase(Locale.ROOT);
    }

    /** The name itself, unless only its snake case is a column. */
    public static String resolve(String name, Predicate<String> isColumn) {
        if (isColumn.test(name)) return name;
        String snake = snakeCase(name);
        return isColumn.test(snake) ? snake : name;
    }
}
