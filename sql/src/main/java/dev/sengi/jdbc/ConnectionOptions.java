package dev.sengi.jdbc;

import dev.sengi.engine.SharedStore;
import dev.sengi.error.SqlState;
import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.spi.InMemory;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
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
    private static final Pattern SIZE = Pattern.compile("(?i)(\\d{1,12}) ?(kB|MB|GB)");
    private static final long MIN_SIZE_BYTES = 128 << 10;
    private static final long MAX_SIZE_BYTES = 1L << 40;
    /** Pools and tools pass these to every driver. */
    private static final Set<String> IGNORED = Set.of("user", "password");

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
    private final String place;
    private final Supplier<SharedStore> opening;
    private final Map<Option, String> values;
    private final StoreOptions storeOptions;

    private ConnectionOptions(String url, String place, Map<Option, String> values) throws SQLException {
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
                defaults.background());
        opening = place.startsWith(IN_MEMORY)
                ? inMemory(place, values, storeOptions)
                : onDisk(place, values, storeOptions);
    }

    static ConnectionOptions parse(String url, @Nullable Properties properties) throws SQLException {
        if (!url.startsWith(URL_PREFIX)) throw SqlExceptions.cannotConnect("The URL must start with " + URL_PREFIX);
        Map<Option, String> values = new EnumMap<>(Option.class);
        if (properties != null) {
            for (String key : properties.stringPropertyNames()) put(values, key, properties.getProperty(key));
            // Pools also put numbers and booleans there, which the names above leave out.
            for (Map.Entry<Object, Object> entry : properties.entrySet()) {
                put(values, entry.getKey().toString(), entry.getValue().toString());
            }
        }
        String[] pathAndQuery = url.substring(URL_PREFIX.length()).split("\\?", 2);
        if (pathAndQuery.length == 2) {
            for (String pair : pathAndQuery[1].split("&", -1)) {
                if (pair.isEmpty()) continue;
                int equals = pair.indexOf('=');
                if (equals < 0)
                    throw SqlExceptions.cannotConnect("The option \"" + pair + "\" has no value. Write option=value.");
                put(values, pair.substring(0, equals), pair.substring(equals + 1));
            }
        }
        return new ConnectionOptions(url, pathAndQuery[0], values);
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
        if (values.containsKey(Option.POOL_SIZE) && open.poolBytes() != storeOptions.poolBytes()) {
            throw conflict(Option.POOL_SIZE, (open.poolBytes() >> 10) + "kB");
        }
        if (values.containsKey(Option.CHECKPOINT_SIZE) && open.checkpointBytes() != storeOptions.checkpointBytes()) {
            throw conflict(Option.CHECKPOINT_SIZE, (open.checkpointBytes() >> 10) + "kB");
        }
    }

    void applyTo(SqlSession session) {
        for (Option setting : List.of(Option.SYNCHRONOUS_COMMIT, Option.LOCK_TIMEOUT, Option.STATEMENT_TIMEOUT)) {
            String value = values.get(setting);
            if (value != null) session.configure(setting.key(), value);
        }
        session.configure(Option.TIMEZONE.key(), values.getOrDefault(Option.TIMEZONE, zoneOfJvm()));
        if (storeOptions.readOnly()) session.forbidWrites();
    }

    /** A zone that has no name in the time zone database, such as Java's {@code GMT+03:00}, goes by its offset. */
    private static String zoneOfJvm() {
        TimeZone zone = TimeZone.getDefault();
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

    private static void put(Map<Option, String> values, String key, String value) throws SQLException {
        if (IGNORED.contains(key)) return;
        for (Option option : Option.values()) {
            if (option.key().equals(key)) {
                values.put(option, value);
                return;
            }
        }
        String known = Arrays.stream(Option.values()).map(Option::key).collect(Collectors.joining(", "));
        throw SqlExceptions.cannotConnect("Unknown option \"" + key + "\". The options are " + known + ".");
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
        Matcher size = SIZE.matcher(value);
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
