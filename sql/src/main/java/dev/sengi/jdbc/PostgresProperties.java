package dev.sengi.jdbc;

import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.sql.SqlSession;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The connection properties of PostgreSQL's driver, which applications and tools go on passing. */
final class PostgresProperties {
    /** About the network, or about how that driver does its work. They change no answer. */
    private static final Set<String> HARMLESS = Set.of("""
        user password adaptiveFetch adaptiveFetchMaximum adaptiveFetchMinimum assumeMinServerVersion binaryTransfer
        binaryTransferDisable binaryTransferEnable cancelSignalTimeout channelBinding cleanupSavepoints connectTimeout
        databaseMetadataCacheFields databaseMetadataCacheFieldsMiB defaultRowFetchSize gssEncMode hostRecheckSeconds
        loadBalanceHosts loggerFile loggerLevel loginTimeout logServerErrorDetail logUnclosedConnections preferQueryMode
        preparedStatementCacheQueries preparedStatementCacheSizeMiB prepareThreshold protocolVersion receiveBufferSize
        reWriteBatchedInserts sendBufferSize socketTimeout ssl sslcert sslfactory sslkey sslmode sslNegotiation sslpassword
        sslrootcert targetServerType tcpKeepAlive tcpNoDelay""".replace('\n', ' ').split(" "));

    private static final Map<String, String> SETTINGS =
            Map.of("ApplicationName", "application_name", "currentSchema", "search_path");
    /** These change what the driver does, so only the value that asks for nothing is taken. */
    private static final Map<String, String> ONLY_DEFAULT =
            Map.of("autosave", "never", "readOnly", "false", "readOnlyMode", "transaction");

    private static final String SETTING_OPTION = "\\s*(?:-c\\s*|--)([\\w.-]+)=(\\S*)\\s*";

    private final Map<String, String> settings = new LinkedHashMap<>();

    /** Whether a string parameter takes its type from where it stands. */
    boolean untypedStrings;

    /** Returns false if that driver has no such property. */
    boolean take(String key, String value) throws SQLException {
        if (SETTINGS.containsKey(key)) settings.put(SETTINGS.get(key), value);
        else if (key.equals("options")) takeOptions(value);
        else if (key.equals("stringtype")) takeStringType(value);
        else if (!ONLY_DEFAULT.containsKey(key)) return HARMLESS.contains(key);
        else if (!value.equalsIgnoreCase(ONLY_DEFAULT.get(key)))
            throw SqlExceptions.cannotConnect("Sengi does not support " + key + "=" + value
                    + (key.equals("readOnly") ? ". Give read_only=true." : ". Leave it out."));
        return true;
    }

    private void takeStringType(String value) throws SQLException {
        untypedStrings = value.equalsIgnoreCase("unspecified");
        if (!untypedStrings && !value.equalsIgnoreCase("varchar"))
            throw SqlExceptions.cannotConnect(
                    "The property stringtype is varchar or unspecified, not \"" + value + "\".");
    }

    private void takeOptions(String options) throws SQLException {
        Matcher option = Pattern.compile(SETTING_OPTION).matcher(options);
        for (int at = 0; at < options.length(); at = option.end()) {
            if (!option.region(at, options.length()).lookingAt())
                throw SqlExceptions.cannotConnect(
                        "The property options takes settings, written as -c name=value, and not \"" + options + "\".");
            settings.put(option.group(1).replace('-', '_'), option.group(2));
        }
    }

    void applyTo(SqlSession session) {
        settings.forEach(session::configure);
    }

    /** That driver reads the values in its URL as those of a web form. */
    static String decode(String value) {
        try {
            return URLDecoder.decode(value, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return value;
        }
    }
}
