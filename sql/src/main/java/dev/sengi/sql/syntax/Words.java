package dev.sengi.sql.syntax;

import dev.sengi.type.ReservedWords;
import java.util.Set;

/** PostgreSQL's rules for names: folding, length, and the words that cannot be one. */
public final class Words {

    /** Never a name unless quoted. */
    static final Set<String> RESERVED = ReservedWords.ALWAYS;

    /** A function's name, but not a table's or a column's. */
    static final Set<String> FUNCTION_ONLY = ReservedWords.FUNCTION_ONLY;

    /** A column's label only after {@code as}. */
    static final Set<String> LABEL_AFTER_AS = set("""
            array as char character create day except fetch filter for from grant group having hour intersect into
            isnull limit minute month notnull offset on order over overlaps precision returning second to union
            varying where window with within without year""");

    private Words() {}

    static Set<String> set(String list) {
        return Set.of(list.split("\\s+", -1));
    }

    static boolean isKeyword(String word) {
        return RESERVED.contains(word) || FUNCTION_ONLY.contains(word);
    }

    /** Lowers ASCII letters only. */
    static String fold(String word) {
        char[] chars = word.toCharArray();
        for (int i = 0; i < chars.length; i++) {
            if (chars[i] >= 'A' && chars[i] <= 'Z') chars[i] = (char) (chars[i] + 'a' - 'A');
        }
        return new String(chars);
    }

    static String truncate(String name) {
        int bytes = 0;
        int end = 0;
        while (end < name.length()) {
            int c = name.codePointAt(end);
            bytes += c < 0x80 ? 1 : c < 0x800 ? 2 : c < 0x10000 ? 3 : 4;
            if (bytes > Limits.NAME_BYTES) break;
            end += Character.charCount(c);
        }
        return name.substring(0, end);
    }
}
