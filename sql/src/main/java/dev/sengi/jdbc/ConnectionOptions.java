package dev.sengi.jdbc;

import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.ServerStarter;
import dev.sengi.sql.SqlSession;
import dev.sengi.type.NamedZone;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.ServiceLoader;
import java.util.TimeZone;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A connection's URL and properties, checked. */
final class ConnectionOptions {
    static final String URL_PREFIX = "jdbc:sengi:";

    private static final String IN_MEMORY = "mem:";
    /** jOOQ chooses its dialect by finding this in a URL. */
    private static final String DIALECT = "postgresql:";

    private static final String SIZE = "(?i)(\\d{1,12}) ?(kB|MB|GB)";
    private static final long MIN_SIZE_BYTES = 128 << 10;
    private static final long MAX_SIZE_BYTES = 1L << 40;

    private enum Option {
        CREATE("Whether a missing database is created: true or false"),
        READ_ONLY("Whether writes are refused: true or false"),
        POOL_SIZE("The most memory that changed pages take, such as 64MB"),
        CHECKPOINT_SIZE("How much log starts a checkpoint, such as 96MB"),
        SYNCHRONOUS_COMMIT("Whether a commit waits for the disk: on or off"),
        LOCK_TIMEOUT("The longest wait for a lock, such as 5s; 0 for no limit"),
        STATEMENT_TIMEOUT("The longest that a statement runs, such as 30s; 0 for no limit"),
        MAX_SIZE("The most that a new in-memory database's tables and indexes take, such as 512MB"),
        KEEP("Whether an in-memory database stays when its last connection closes: true or false"),
        COPY_OF("The in-memory database that a new one starts as a copy of"),
        ARCHIVE("The directory, or s3://bucket/prefix, to which the log is shipped"),
        ARCHIVE_WAIT("Whether a commit waits for the archive: true or false"),
        ARCHIVE_RETENTION("For how long the archive keeps a moment within reach, such as 7d"),
        ARCHIVE_LOG_SIZE("The most log that is kept for an archive that is behind, such as 1GB"),
        FOLLOW("The archive of which this is a read-only copy"),
        FOLLOW_DELAY("For how long a follower's readers may hold its replay back, such as 30s"),
        PRODUCT_NAME(
                "The name that the metadata gives in place of Sengi, for a tool that chooses by name and takes no plug-in"),
        SERVE("The port on loopback at which PostgreSQL's clients are let in, for as long as the database is open"),
        SERVE_PASSWORD_FILE("The file that holds the password for those clients"),
        TIMEZONE("The session's time zone, such as UTC or Europe/Paris; by default the JVM's");

        final String description;

        Option(String description) {
            this.description = description;
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private final String url;
    private final PostgresProperties ofPostgres;
    private final String place;
    private final Supplier<SharedStore> opening;
    private final Map<Option, String> values;
    private final StoreOptions storeOptions;

    private ConnectionOptions(String url, String place, Map<Option, String> values, PostgresProperties ofPostgres)
            throws SQLException {
        this.ofPostgres = ofPostgres;
        this.url = url;
        this.place = place;
        this.values = values;
        StoreOptions defaults = StoreOptions.DEFAULTS;
        boolean readOnly = flag(values, Option.READ_ONLY, false);
        storeOptions = new StoreOptions(
                flag(values, Option.CREATE, true) && !readOnly,
                readOnly,
                size(values, Option.POOL_SIZE, defaults.poolBytes()),
                defaults.segmentBytes(),
                size(values, Option.CHECKPOINT_SIZE, defaults.checkpointBytes()),
                defaults.synchronousCommit(),
                defaults.background(),
                archiveOptions(values));
        opening = place.startsWith(IN_MEMORY)
                ? inMemory(place, values, storeOptions)
                : onDisk(place, values, storeOptions);
    }

    private static ArchiveOptions archiveOptions(Map<Option, String> values) throws SQLException {
        ArchiveOptions none = ArchiveOptions.NONE;
        try {
            return none.withArchive(values.get(Option.ARCHIVE))
                    .withFollowed(values.get(Option.FOLLOW))
                    .withCommitsWait(flag(values, Option.ARCHIVE_WAIT, none.commitsWait()))
                    .withRetention(duration(values, Option.ARCHIVE_RETENTION, none.retention()))
                    .withMaxLogBytes(size(values, Option.ARCHIVE_LOG_SIZE, none.maxLogBytes()))
                    .withMaxReplayDelay(duration(values, Option.FOLLOW_DELAY, none.maxReplayDelay()));
        } catch (SengiException e) {
            throw SqlExceptions.cannotConnect(String.valueOf(e.getMessage()));
        }
    }

    private static Duration duration(Map<Option, String> values, Option option, Duration otherwise) {
        String value = values.get(option);
        return value == null ? otherwise : ArchiveOptions.duration(option.key(), value);
    }

    static ConnectionOptions parse(String url, @Nullable Properties properties) throws SQLException {
        if (!url.startsWith(URL_PREFIX)) throw SqlExceptions.cannotConnect("The URL must start with " + URL_PREFIX);
        Map<Option, String> values = new EnumMap<>(Option.class);
        PostgresProperties ofPostgres = new PostgresProperties();
        for (Map.Entry<String, String> property : textOf(properties).entrySet()) {
            String key = property.getKey();
            // Tools pass every driver what they pass any, so only what looks like a slip is refused.
            if (!put(values, key, property.getValue())
                    && !ofPostgres.take(key, property.getValue())
                    && resemblesOption(key)) throw unknown(key);
        }
        String[] pathAndQuery = url.substring(URL_PREFIX.length()).split("\\?", 2);
        if (pathAndQuery.length == 2) {
            for (String pair : pathAndQuery[1].split("&", -1)) {
                if (pair.isEmpty()) continue;
                int equals = pair.indexOf('=');
                if (equals < 0)
                    throw SqlExceptions.cannotConnect("The option \"" + pair + "\" has no value. Write option=value.");
                String key = pair.substring(0, equals);
                String value = pair.substring(equals + 1);
                if (!put(values, key, value) && !ofPostgres.take(key, PostgresProperties.decode(value)))
                    throw unknown(key);
            }
        }
        return new ConnectionOptions(url, withoutDialect(pathAndQuery[0]), values, ofPostgres);
    }

    static DriverPropertyInfo[] describe() {
        List<DriverPropertyInfo> options = new ArrayList<>();
        for (Option option : Option.values()) {
            DriverPropertyInfo info = new DriverPropertyInfo(option.key(), null);
            info.description = option.description;
            options.add(info);
        }
        return options.toArray(DriverPropertyInfo[]::new);
    }

    String url() {
        return url;
    }

    SharedStore openStore() {
        return opening.get();
    }

    private static Supplier<SharedStore> inMemory(String place, Map<Option, String> values, StoreOptions options)
            throws SQLException {
        String name = place.substring(IN_MEMORY.length());
        InMemory memory = new InMemory(
                name.isEmpty() ? null : name,
                size(values, Option.MAX_SIZE, InMemory.DEFAULT_MAX_BYTES),
                flag(values, Option.KEEP, true),
                values.get(Option.COPY_OF));
        return () -> SharedStore.connect(memory, options);
    }

    private static Supplier<SharedStore> onDisk(String place, Map<Option, String> values, StoreOptions options)
            throws SQLException {
        for (Option option : List.of(Option.MAX_SIZE, Option.KEEP, Option.COPY_OF)) {
            if (values.containsKey(option))
                throw SqlExceptions.cannotConnect(
                        option.key() + " is only for an in-memory database, " + URL_PREFIX + IN_MEMORY + "NAME.");
        }
        Path directory = toDirectory(place);
        return () -> SharedStore.connect(directory, options);
    }

    StoreOptions storeOptions() {
        return storeOptions;
    }

    /** Refuses to join an open database that cannot give what these options ask for. */
    void checkFits(StoreOptions open) throws SQLException {
        if (open.readOnly() && !storeOptions.readOnly()) throw conflict(Option.READ_ONLY, "true");
        if (!storeOptions.archive().isMetBy(open.archive())) {
            throw SqlExceptions.of(
                    SqlState.OBJECT_IN_USE,
                    place
                            + " is already open without this archive or its settings. Give the same, or close its other connections first.");
        }
        if (values.containsKey(Option.POOL_SIZE) && open.poolBytes() != storeOptions.poolBytes()) {
            throw conflict(Option.POOL_SIZE, (open.poolBytes() >> 10) + "kB");
        }
        if (values.containsKey(Option.CHECKPOINT_SIZE) && open.checkpointBytes() != storeOptions.checkpointBytes()) {
            throw conflict(Option.CHECKPOINT_SIZE, (open.checkpointBytes() >> 10) + "kB");
        }
    }

    /** Starts the server that the options ask for, unless an earlier connection has. */
    void startServer(SharedStore store) throws SQLException {
        String port = values.get(Option.SERVE);
        String passwordFile = values.get(Option.SERVE_PASSWORD_FILE);
        if (port == null && passwordFile == null) return;
        if (port == null || !port.matches("\\d{1,5}"))
            throw SqlExceptions.cannotConnect("serve must be given the number of a port, as in serve=5432.");
        store.dependentsOfDatabase()
                .addIfAbsent(
                        "server at " + port,
                        () -> ServiceLoader.load(ServerStarter.class, ServerStarter.class.getClassLoader())
                                .findFirst()
                                .orElseThrow(
                                        () -> new SengiException(
                                                SqlState.FEATURE_NOT_SUPPORTED,
                                                "The option serve needs the library dev.sengi:sengi-server. Add it to the program."))
                                .start(
                                        store,
                                        Integer.parseInt(port),
                                        passwordFile == null ? null : Path.of(passwordFile)));
    }

    String productName() {
        return values.getOrDefault(Option.PRODUCT_NAME, "Sengi");
    }

    boolean untypedStrings() {
        return ofPostgres.untypedStrings;
    }

    void applyTo(SqlSession session) {
        for (Option setting : List.of(Option.SYNCHRONOUS_COMMIT, Option.LOCK_TIMEOUT, Option.STATEMENT_TIMEOUT)) {
            String value = values.get(setting);
            if (value != null) session.configure(setting.key(), value);
        }
        session.configure(Option.TIMEZONE.key(), values.getOrDefault(Option.TIMEZONE, zoneOfJvm()));
        ofPostgres.applyTo(session);
        if (storeOptions.readOnly()) session.forbidWrites();
    }

    /** A zone that has no name in the time zone database, such as Java's {@code GMT+03:00}, goes by its offset. */
    private static String zoneOfJvm() {
        TimeZone zone = TimeZone.getDefault();
        if (NamedZone.isUtc(zone.getID())) return zone.getID();
        String name = ZoneId.SHORT_IDS.getOrDefault(zone.getID(), zone.getID());
        if (ZoneId.getAvailableZoneIds().contains(name)) return name;
        // In SQL such a name counts hours to the west.
        ZoneOffset west = ZoneOffset.ofTotalSeconds(-zone.getOffset(System.currentTimeMillis()) / 1000);
        return west.getTotalSeconds() == 0 ? "GMT" : "GMT" + west.getId();
    }

    private SQLException conflict(Option option, String value) {
        return SqlExceptions.of(
                SqlState.OBJECT_IN_USE,
                "%s is already open with %s=%s. Give the same value, or close its other connections first."
                        .formatted(place, option.key(), value));
    }

    /** Returns false if there is no such option. */
    private static boolean put(Map<Option, String> values, String key, String value) {
        for (Option option : Option.values()) {
            if (option.key().equals(key)) {
                values.put(option, value);
                return true;
            }
        }
        return false;
    }

    private static Map<String, String> textOf(@Nullable Properties properties) {
        Map<String, String> text = new LinkedHashMap<>();
        if (properties == null) return text;
        for (String key : properties.stringPropertyNames()) text.put(key, properties.getProperty(key));
        // Pools also put numbers and booleans there, which the names above leave out.
        properties.forEach((key, value) -> text.put(key.toString(), value.toString()));
        return text;
    }

    /** Whether it is an option but for its case, its underscores, and a letter or two. */
    private static boolean resemblesOption(String key) {
        // "server" and "service" are other drivers' properties.
        return Arrays.stream(Option.values())
                .filter(option -> option != Option.SERVE)
                .anyMatch(option -> {
                    StringBuilder unmatched = new StringBuilder(option.key().replace("_", ""));
                    int slips = 0;
                    for (char letter :
                            key.toLowerCase(Locale.ROOT).replaceAll("[_-]", "").toCharArray()) {
                        int at = unmatched.indexOf(String.valueOf(letter));
                        if (at < 0) slips++;
                        else unmatched.deleteCharAt(at);
                    }
                    return slips + unmatched.length() <= 2;
                });
    }

    private static SQLException unknown(String key) {
        String known = Arrays.stream(Option.values()).map(Option::key).collect(Collectors.joining(", "));
        return SqlExceptions.cannotConnect("Unknown option \"" + key + "\". The options are " + known + ".");
    }

    /** Release 1.0.0 took the word as part of a directory's name, and such a database must still be found. */
    private static String withoutDialect(String place) {
        return place.startsWith(DIALECT) && !new File(place).isDirectory() ? place.substring(DIALECT.length()) : place;
    }

    static Path toDirectory(String path) throws SQLException {
        if (path.isBlank())
            throw SqlExceptions.cannotConnect("The URL names no directory. Write " + URL_PREFIX + "PATH.");
        if (path.equals(":memory:"))
            throw SqlExceptions.cannotConnect("For an in-memory database, write " + URL_PREFIX + IN_MEMORY + "NAME.");
        try {
            boolean atHome = path.equals("~") || path.startsWith("~/") || path.startsWith("~" + File.separator);
            if (!atHome) return Path.of(path);
            // Release 1.0.0 made a directory named ~, and its database must not seem to have lost its rows.
            if (Files.isDirectory(Path.of(path))) return Path.of(path);
            return Path.of(System.getProperty("user.home"), path.substring(1));
        } catch (InvalidPathException e) {
            throw SqlExceptions.cannotConnect("The URL's path is not valid: " + e.getMessage());
        }
    }

    private static boolean flag(Map<Option, String> values, Option option, boolean otherwise) throws SQLException {
        String value = values.get(option);
        if (value == null) return otherwise;
        return switch (value.toLowerCase(Locale.ROOT)) {
            case "true", "on" -> true;
            case "false", "off" -> false;
            default ->
                throw SqlExceptions.cannotConnect(option.key() + " must be true or false, not \"" + value + "\".");
        };
    }

    private static long size(Map<Option, String> values, Option option, long otherwise) throws SQLException {
        String value = values.get(option);
        if (value == null) return otherwise;
        Matcher size = Pattern.compile(SIZE).matcher(value);
        if (size.matches()) {
            int shift =
                    10 * (1 + "KMG".indexOf(Character.toUpperCase(size.group(2).charAt(0))));
            long count = Long.parseLong(size.group(1));
            if (count <= MAX_SIZE_BYTES >> shift && count << shift >= MIN_SIZE_BYTES) return count << shift;
        }
        throw SqlExceptions.cannotConnect(
                option.key() + " must be a size from 128kB to 1024GB, such as 64MB, not \"" + value + "\".");
    }
}
