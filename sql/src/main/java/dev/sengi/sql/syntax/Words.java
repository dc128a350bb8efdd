package dev.sengi.sql.syntax;

import java.util.Set;

/** PostgreSQL's rules for names: folding, length, and the words that cannot be one. */
public final class Words {

    /** Never a name unless quoted. */
    static final Set<String> RESERVED = set("""
            all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
            current_catalog current_date current_role current_time current_timestamp current_user default deferrable
            desc distinct do else end except false fetch for foreign from grant group having in initially intersect
            into lateral leading limit localtime localtimestamp not null offset on only or order placing primary
            references returning select session_user some symmetric table then to trailing true union unique user
            using variadic when where window with""");

    /** A function's name, but not a table's or a column's. */
    static final Set<String> FUNCTION_ONLY = set("""
            authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join
            left like natural notnull outer overlaps right similar tablesample verbose""");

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
