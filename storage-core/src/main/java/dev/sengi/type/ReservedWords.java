package dev.sengi.type;

import java.util.Set;

/** The words that PostgreSQL does not take for a table's or a column's name unless they are quoted. */
public final class ReservedWords {
    /** Never a name. */
    public static final Set<String> ALWAYS = set("""
            all analyse analyze and any array as asc asymmetric both case cast check collate column constraint create
            current_catalog current_date current_role current_time current_timestamp current_user default deferrable
            desc distinct do else end except false fetch for foreign from grant group having in initially intersect
            into lateral leading limit localtime localtimestamp not null offset on only or order placing primary
            references returning select session_user some symmetric table then to trailing true union unique user
            using variadic when where window with""");

    /** A function's name, but not a table's or a column's. */
    public static final Set<String> FUNCTION_ONLY = set("""
            authorization binary collation concurrently cross current_schema freeze full ilike inner is isnull join
            left like natural notnull outer overlaps right similar tablesample verbose""");

    private ReservedWords() {}

    private static Set<String> set(String list) {
        return Set.of(list.split("\\s+", -1));
    }
}
