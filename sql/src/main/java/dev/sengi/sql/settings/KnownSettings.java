package dev.sengi.sql.settings;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SessionServices;
import dev.sengi.expression.WrittenNames;
import dev.sengi.sql.settings.SettingType.Choice;
import dev.sengi.sql.settings.SettingType.Only;
import dev.sengi.type.IntervalStyle;
import dev.sengi.type.NamedZone;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Every setting, in one entry each. */
public final class KnownSettings {
    private static final Map<String, Setting> BY_KEY = new TreeMap<>();
    private static final SettingType SWITCH = new SettingType.Switch();
    private static final SettingType LEVELS =
            Choice.of("serializable", "repeatable read", "read committed", "read uncommitted");
    private static final String USER = SessionServices.USER;

    /** A 32nd of the heap, from 4 MB to 256 MB. */
    private static final String WORK_MEMORY =
            Math.max(4, Math.min(256, (Runtime.getRuntime().maxMemory() >> 20) / 32)) + "MB";

    /** PostgreSQL's best known others, which are refused by name and not as unknown. */
    private static final String MISSING =
            "default_\\w+|enable_\\w+|idle_\\w+|jit\\w*|log_\\w+|max_\\w+|\\w+_cost|seed|temp_\\w+"
                    + "|\\w+_(collapse|search)_limit|backslash_quote|constraint_exclusion|cursor_tuple_fraction|effective_\\w+"
                    + "|geqo\\w*|hash_mem_multiplier|plan_cache_mode|quote_all_identifiers|tcp_\\w+|transform_null_equals|xmlbinary";

    public static final Setting STATEMENT_TIMEOUT = add(
            "statement_timeout", Quantity.milliseconds(0), "0", "The longest time for a statement; 0 for no limit.");
    public static final Setting IDLE_TIMEOUT = add(
            "idle_in_transaction_session_timeout",
            Quantity.milliseconds(0),
            "0",
            "The longest pause within a transaction, after which the session ends; 0 for no limit.");
    public static final Setting WORK_MEM = add(
            "work_mem",
            Quantity.kilobytes(64),
            WORK_MEMORY,
            "The heap that one sort, hash table or buffered result takes before it spills.");
    public static final Setting PARALLEL_WORKERS = add(
            "max_parallel_workers_per_gather",
            Quantity.between(0, 1024),
            "7",
            "The most idle cores that one scan, join or sort borrows.");
    public static final Setting MIN_BATCH_SIZE = add(
            "min_batch_table_size",
            Quantity.kilobytes(0),
            "128kB",
            "The size from which a table is read in batches of columns.");
    public static final Setting SYNCHRONOUS_COMMIT = add(
                    "synchronous_commit",
                    Choice.of("local", "remote_write", "remote_apply", "on", "off"),
                    "on",
                    "Whether a commit waits for the log to reach the disk.")
            .applying((engine, level) -> engine.setSynchronousCommit(!level.equals("off")));
    static final Setting IN_HOT_STANDBY = add("in_hot_standby", SWITCH, "off", "Whether the database follows another.")
            .readOnly();
    public static final Setting SEARCH_PATH = add(
                    "search_path",
                    KnownSettings::schemaList,
                    "\"$user\", public",
                    "The schemas in which a name without one is sought.")
            .applying((engine, path) -> engine.setSearchPath(schemasIn((String) path)));
    public static final Setting CLIENT_MIN_MESSAGES = add(
            "client_min_messages",
            Choice.of(
                    "debug5", "debug4", "debug3", "debug2", "debug1", "debug", "log", "info", "notice", "warning",
                    "error"),
            "notice",
            "The least urgent notices that the client is given.");
    public static final Setting DEFAULT_ISOLATION =
            add("default_transaction_isolation", LEVELS, "read committed", "The isolation level of new transactions.");
    public static final Setting DEFAULT_READ_ONLY =
            add("default_transaction_read_only", SWITCH, "off", "Whether new transactions refuse writes.");
    public static final Setting DEFAULT_DEFERRABLE = add(
            "default_transaction_deferrable",
            SWITCH,
            "off",
            "Whether new serializable, read-only transactions wait for a safe snapshot.");
    public static final Setting ISOLATION =
            add("transaction_isolation", LEVELS, "read committed", "The isolation level of this transaction.");
    public static final Setting READ_ONLY =
            add("transaction_read_only", SWITCH, "off", "Whether this transaction refuses writes.");
    public static final Setting DEFERRABLE =
            add("transaction_deferrable", SWITCH, "off", "Whether this transaction waits for a safe snapshot.");

    static final Setting INTERVAL_STYLE = add(
                    "IntervalStyle", KnownSettings::intervalStyle, "postgres", "How intervals are shown.")
            .applying((engine, style) ->
                    (style.equals("postgres") ? IntervalStyle.POSTGRES : IntervalStyle.ISO_8601).useOnThisThread());

    static {
        add("lock_timeout", Quantity.milliseconds(0), "0", "The longest wait for any one lock; 0 for no limit.")
                .applying((engine, millis) -> engine.setLockTimeout(Duration.ofMillis((Long) millis)));
        add("TimeZone", new SettingType.Zone(), "UTC", "The zone in which times are read and shown.")
                .applying((engine, zone) -> engine.setTimeZone(((NamedZone) zone).zone()));
        add("application_name", KnownSettings::label, "", "The client's name for itself.");

        add("client_encoding", KnownSettings::encoding, "UTF8", "The encoding of the client's text.");
        only("DateStyle", "ISO, MDY", "iso(, ?(mdy|us))?|(mdy|us)(, ?iso)?", "How dates are shown and read.");
        only("standard_conforming_strings", "on", "on|true|yes|1", "Whether a backslash in a string is itself.");
        only("bytea_output", "hex", "hex", "How bytea is shown.");
        only("array_nulls", "on", "on|true|yes|1", "Whether NULL in an array's text is a null.");
        only("default_tablespace", "", "|pg_default", "Where new tables are kept.");
        only("default_table_access_method", "heap", "heap", "How new tables are kept.");
        only("default_with_oids", "off", "off|false|no|0", "Whether new tables have a column of oids.");
        only("session_replication_role", "origin", "origin", "Whether foreign keys are enforced.");
        for (String aspect : List.of("messages", "monetary", "numeric", "time"))
            only("lc_" + aspect, "C", "c|posix|c\\.utf-?8", "The locale for " + aspect + ".");
        add("role", user("none"), "none", "The role that the session has taken.");
        add("session_authorization", user(USER), USER, "The session's user.");

        // No value of these can change an answer here.
        add("extra_float_digits", Quantity.between(1, 3), "1", "Floats are always shown in their shortest exact form.");
        add("check_function_bodies", SWITCH, "on", "Whether a function's body is checked when it is created.");
        add("escape_string_warning", SWITCH, "on", "Has no effect while strings conform to the standard.");
        add("row_security", SWITCH, "on", "Has no effect, since there are no policies.");
        add("xmloption", Choice.of("content", "document"), "content", "Has no effect, since there is no XML.");
        add("jit", SWITCH, "off", "Has no effect.");
        add("synchronize_seqscans", SWITCH, "off", "Has no effect: a scan starts at the first page.");
        add("deadlock_timeout", Quantity.milliseconds(1), "1s", "Has no effect: a deadlock is found at once.");
        add("maintenance_work_mem", Quantity.kilobytes(1024), "64MB", "Has no effect: an index's sort sizes itself.");

        fact("server_version", SettingType.TEXT, "15.0", "The release of PostgreSQL that Sengi behaves as.");
        fact("server_version_num", Quantity.between(150_000, 150_000), "150000", "The same, as a number.");
        fact("server_encoding", SettingType.TEXT, "UTF8", "The encoding of stored text.");
        fact("lc_collate", SettingType.TEXT, "C", "The order of text.");
        fact("lc_ctype", SettingType.TEXT, "C.UTF-8", "The classes and cases of letters.");
        fact("integer_datetimes", SWITCH, "on", "Whether times are held as whole numbers.");
        fact("is_superuser", SWITCH, "on", "Whether the user may do everything.");
        fact("data_checksums", SWITCH, "on", "Whether pages have checksums.");
        fact("block_size", Quantity.between(8192, 8192), "8192", "The bytes of a page.");
        fact("max_identifier_length", Quantity.between(63, 63), "63", "The most bytes of a name.");
        fact("max_index_keys", Quantity.between(32, 32), "32", "The most columns of an index.");
        fact("max_prepared_transactions", Quantity.between(0, 0), "0", "There is no two-phase commit.");
    }

    private KnownSettings() {}

    private static Setting add(String name, SettingType type, String bootValue, String summary) {
        Setting setting = new Setting(name, type, bootValue, summary);
        BY_KEY.put(setting.key, setting);
        return setting;
    }

    private static void only(String name, String value, String spellings, String summary) {
        add(name, new Only(value, spellings), value, summary);
    }

    private static void fact(String name, SettingType type, String value, String summary) {
        add(name, type, value, summary).readOnly();
    }

    private static SettingType user(String otherwise) {
        return (name, text) -> {
            if (text.equals(USER) || text.equals(otherwise)) return text;
            throw SettingType.invalid(name, text, "only " + USER + ", which is the one user");
        };
    }

    /** With SQL_ASCII, which psql asks for under the C locale, PostgreSQL converts nothing either. */
    private static Object encoding(String name, String text) {
        return text.matches("(?i)sql_?ascii")
                ? "SQL_ASCII"
                : new Only("UTF8", "'?(utf[-_]?8|unicode)'?").parse(name, text);
    }

    private static Object intervalStyle(String name, String text) {
        Object style = Choice.of("postgres", "iso_8601", "postgres_verbose", "sql_standard")
                .parse(name, text);
        if (style.equals("postgres") || style.equals("iso_8601")) return style;
        throw new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED, name + " = " + style + " is not supported; use postgres or iso_8601");
    }

    /** Printable ASCII, as long as a name at most. */
    private static Object label(String name, String text) {
        StringBuilder label = new StringBuilder();
        for (byte b : text.getBytes(StandardCharsets.UTF_8)) label.append(b >= ' ' && b <= '~' ? (char) b : '?');
        return label.substring(0, Math.min(label.length(), 63));
    }

    /** Null for a custom setting too. */
    public static @Nullable Setting find(String name) {
        return BY_KEY.get(name.toLowerCase(Locale.ROOT));
    }

    static Iterable<Setting> all() {
        return BY_KEY.values();
    }

    /** The error for a name that is no setting's. */
    public static SengiException unknown(String name) {
        return name.matches(MISSING)
                ? new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "the setting \"" + name + "\" is not supported; SHOW ALL lists those that are")
                : new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "unrecognized configuration parameter \"" + name + "\"; SHOW ALL lists the settings");
    }

    private static Object schemaList(String name, String text) {
        if (WrittenNames.split(text, ',') == null) throw SettingType.invalid(name, text, "names with commas between");
        return text;
    }

    private static List<String> schemasIn(String path) {
        List<String> schemas = new ArrayList<>(requireNonNull(WrittenNames.split(path, ',')));
        Collections.replaceAll(schemas, "$user", USER);
        return schemas;
    }
}
