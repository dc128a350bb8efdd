package dev.sengi.sql.syntax;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Knows what PostgreSQL has and Sengi lacks, so that it is refused by name, and not as a mistake. */
final class MissingFeatures {
    /** Where one phrase begins another, the longer comes first. */
    private static final List<String> OBJECTS = phrases("""
            access method, aggregate, cast, collation, conversion, database, default conversion,
            domain, event trigger, extension, foreign data wrapper, foreign table, group, language,
            large object, materialized view, operator class, operator family, operator, owned, policy,
            procedural language, publication, role, rule, schema, server, statistics,
            subscription, system, tablespace, text search configuration, text search dictionary, text search parser,
            text search template, transform, trusted language, trusted procedural language, type,
            user mapping, user""");

    private static final List<String> TABLE_ACTIONS = phrases("""
            attach partition, detach partition, disable rule, enable always rule,
            enable replica rule, enable row level security,
            enable rule, force row level security, inherit, no inherit, not of, of""");

    private static final Pattern TYPES = Pattern.compile(
            "(int4|int8|num|ts|tstz|date)multirange|aclitem|macaddr8|pg_lsn|(pg|txid)_snapshot|refcursor|xid8"
                    + "|reg(collation|config|dictionary)");

    /** Each feature, with the names of its functions. */
    private static final Map<String, Pattern> FUNCTIONS = Map.of(
            "range types",
            Pattern.compile("(int4|int8|num|ts|tstz|date)(multi)?range|isempty|(lower|upper)_in[cf]|range_(agg|merge)"),
            "full-text search",
            Pattern.compile("\\w+to_ts(query|vector)|setweight|ts_(headline|rank|rank_cd|rewrite|stat)"),
            "geometry",
            Pattern.compile("box|circle|lseg|point|polygon"),
            "XML",
            Pattern.compile(
                    "xml(agg|comment|concat|element|exists|forest|parse|pi|root|serialize|table)|xpath(_exists)?"),
            "large objects",
            Pattern.compile("lo_(creat|create|export|from_bytea|get|import|open|put|unlink)"),
            "notifications",
            Pattern.compile("pg_notify|pg_listening_channels"),
            "reading files",
            Pattern.compile("pg_(ls_dir|read_binary_file|read_file|stat_file)"));

    private MissingFeatures() {}

    /** Refuses the kind of object that comes next after the verb, if PostgreSQL has such a kind. */
    static void refuseObject(Tokens in, String verb) {
        refusePhrase(in, verb, OBJECTS);
    }

    static void refuseTableAction(Tokens in) {
        refusePhrase(in, "ALTER TABLE ...", TABLE_ACTIONS);
    }

    /** For a name that none of the user's types has. */
    static void refuseType(Tokens in, String name) {
        if (TYPES.matcher(name).matches()) throw in.unsupported("type " + name);
    }

    static void refuseFunction(Tokens in, String name) {
        FUNCTIONS.forEach((feature, names) -> {
            if (names.matcher(name).matches()) throw in.unsupported("the function " + name + " (" + feature + ")");
        });
    }

    private static void refusePhrase(Tokens in, String before, List<String> phrases) {
        for (String phrase : phrases) {
            if (in.at(phrase.split(" ", -1))) throw in.unsupported(before + " " + phrase.toUpperCase(Locale.ROOT));
        }
    }

    private static List<String> phrases(String list) {
        return List.of(list.split(",\\s+", -1));
    }
}
