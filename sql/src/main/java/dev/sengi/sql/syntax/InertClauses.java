package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StringType;
import java.util.Locale;
import java.util.Set;

/** Reads the clauses that cannot change any answer here. Each method says whether it found its clause. */
final class InertClauses {
    private static final Set<String> COLLATIONS = Set.of("C", "POSIX", "default", "ucs_basic");
    private static final Set<String> PARAMETERS = Words.set("""
            autosummarize deduplicate_items fastupdate fillfactor gin_pending_list_limit log_autovacuum_min_duration
            n_distinct n_distinct_inherited oids pages_per_range parallel_workers toast_tuple_target user_catalog_table
            vacuum_cleanup_index_scale_factor vacuum_index_cleanup vacuum_truncate autovacuum_enabled
            autovacuum_analyze_scale_factor autovacuum_analyze_threshold autovacuum_freeze_max_age
            autovacuum_freeze_min_age autovacuum_freeze_table_age autovacuum_multixact_freeze_max_age
            autovacuum_multixact_freeze_min_age autovacuum_multixact_freeze_table_age autovacuum_vacuum_cost_delay
            autovacuum_vacuum_cost_limit autovacuum_vacuum_insert_scale_factor autovacuum_vacuum_insert_threshold
            autovacuum_vacuum_scale_factor autovacuum_vacuum_threshold""");
    private static final Set<String> FALSE = Words.set("false off no 0");

    private InertClauses() {}

    /** {@code owner to} a role. */
    static boolean owner(Tokens in) {
        if (!in.accept("owner", "to")) return false;
        in.label();
        return true;
    }

    /** {@code collate} with one of the names for the order of code points. */
    static boolean collation(Tokens in) {
        if (!in.accept("collate")) return false;
        String name = in.label();
        if (name.equals("pg_catalog") && in.accept(".")) name = in.label();
        if (!COLLATIONS.contains(name)) throw in.unsupported("COLLATE \"" + name + "\" (text is ordered as by \"C\")");
        return true;
    }

    /** The same, on a value of that type. */
    static boolean collation(Tokens in, DataType type) {
        if (!collation(in)) return false;
        SqlType<?> whole = SqlTypes.of(type);
        if (whole instanceof StringType || whole.elementType() instanceof StringType) return true;
        throw in.error(SqlState.DATATYPE_MISMATCH, "collations are not supported by type " + type);
    }

    /** What may follow a table's columns: its access method and its storage parameters. */
    static void tableStorage(Tokens in) {
        if (in.accept("using")) accessMethod(in);
        if (!in.accept("without", "oids")) with(in);
    }

    /** {@code with} and storage parameters. */
    static boolean with(Tokens in) {
        return parameters(in, "with");
    }

    /** The verb, and a view's options. With one user, it is all the same whose rights a view has. */
    static boolean viewOptions(Tokens in, String verb) {
        if (!in.accept(verb, "(")) return false;
        do {
            String name = in.label();
            boolean off = in.accept("=") ? FALSE.contains(value(in).toLowerCase(Locale.ROOT)) : verb.equals("reset");
            if (name.equals("check_option") || name.equals("security_barrier")) {
                if (!off) throw in.unsupported("a view with " + name);
            } else if (!name.equals("security_invoker")) {
                throw in.error(SqlState.INVALID_PARAMETER_VALUE, "unrecognized parameter \"" + name + '"');
            }
        } while (in.accept(","));
        in.expect(")");
        return true;
    }

    static boolean tablespace(Tokens in) {
        if (!in.accept("tablespace")) return false;
        String name = in.name();
        if (!name.equals("pg_default"))
            throw in.error(
                    SqlState.UNDEFINED_OBJECT, "tablespace \"" + name + "\" does not exist; there is only pg_default");
        return true;
    }

    /** {@code set} or {@code reset} of storage parameters. */
    static boolean setParameters(Tokens in) {
        return parameters(in, "set") || parameters(in, "reset");
    }

    /** An action on a table or an index that PostgreSQL takes by rewriting it. */
    static boolean setStorage(Tokens in) {
        if (in.at("set", "tablespace")) return in.accept("set") && tablespace(in);
        if (!in.accept("set", "access", "method"))
            return in.accept("set", "logged") || in.accept("set", "unlogged") || in.accept("set", "without", "oids");
        accessMethod(in);
        return true;
    }

    static boolean setStatistics(Tokens in) {
        if (!in.accept("set", "statistics")) return false;
        in.signedNumber();
        return true;
    }

    /** A column's {@code compression} or {@code storage}. */
    static boolean columnStorage(Tokens in) {
        boolean compression = in.accept("compression");
        if (!compression && !in.accept("storage")) return false;
        String kind = in.label().toLowerCase(Locale.ROOT);
        if (Words.set(compression ? "default lz4 pglz" : "plain external extended main")
                .contains(kind)) return true;
        throw in.error(
                SqlState.INVALID_PARAMETER_VALUE,
                "invalid " + (compression ? "compression method" : "storage type") + " \"" + kind + '"');
    }

    private static void accessMethod(Tokens in) {
        String name = in.name();
        if (!name.equals("heap"))
            throw in.error(
                    SqlState.UNDEFINED_OBJECT, "access method \"" + name + "\" does not exist; there is only heap");
    }

    private static boolean parameters(Tokens in, String verb) {
        if (!in.accept(verb, "(")) return false;
        in.list(() -> parameter(in));
        in.expect(")");
        return true;
    }

    private static String parameter(Tokens in) {
        in.accept("toast", ".");
        String name = in.label();
        if (!PARAMETERS.contains(name))
            throw in.error(SqlState.INVALID_PARAMETER_VALUE, "unrecognized parameter \"" + name + '"');
        String value = in.accept("=") ? value(in) : "true";
        if (name.equals("oids") && !FALSE.contains(value.toLowerCase(Locale.ROOT)))
            throw in.unsupported("a table WITH OIDS");
        return name;
    }

    /** A word, a string or a number. */
    static String value(Tokens in) {
        if (in.at(Token.Kind.STRING)) return in.take().text();
        return in.at(Token.Kind.WORD) || in.at(Token.Kind.QUOTED_NAME) ? in.label() : in.signedNumber();
    }
}
