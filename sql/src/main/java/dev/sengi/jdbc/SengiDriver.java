package dev.sengi.jdbc;

import dev.sengi.jdbc.support.DriverInfo;
import dev.sengi.jdbc.support.SqlExceptions;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The driver for {@code jdbc:sengi:PATH[?option=value&...]}. {@link DriverManager} finds it by itself. Thread-safe.
 *
 * <p>Connections to one directory share one open database, which closes with the last of them. So the first connection
 * may block while the log is replayed, and closing the last one waits for a checkpoint. Connecting never waits for
 * the directory: it fails with 55006 if another process has that open, and with 3D000 if it holds
 * something else.
 */
public final class SengiDriver implements Driver {

    static {
        try {
            DriverManager.registerDriver(new SengiDriver());
        } catch (SQLException e) {
            throw new ExceptionInInitializerError(e);
        }
    }

    /** For {@link java.util.ServiceLoader} and connection pools. */
    public SengiDriver() {}

    /** Returns null for another driver's URL. Options in the URL win over those in {@code properties}. */
    @Override
    public @Nullable Connection connect(String url, @Nullable Properties properties) throws SQLException {
        return acceptsURL(url) ? SengiConnection.open(ConnectionOptions.parse(url, properties)) : null;
    }

    @Override
    public boolean acceptsURL(@Nullable String url) throws SQLException {
        if (url == null) throw SqlExceptions.invalid("The URL is null.");
        return url.startsWith(ConnectionOptions.URL_PREFIX);
    }

    @Override
    public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties properties) {
        return ConnectionOptions.describe();
    }

    @Override
    public int getMajorVersion() {
        return DriverInfo.MAJOR_VERSION;
    }

    @Override
    public int getMinorVersion() {
        return DriverInfo.MINOR_VERSION;
    }

    /** False: compliance takes all of entry-level SQL-92, and Sengi has no views or grants. */
    @Override
    public boolean jdbcCompliant() {
        return false;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw SqlExceptions.unsupported("logging");
    }
}
