package dev.sengi.jdbc;

import dev.sengi.jdbc.support.SelfWrapper;
import dev.sengi.jdbc.support.SqlExceptions;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connections to one database, as a bean that pools and containers can configure. Thread-safe.
 *
 * <p>It holds nothing open: the database closes with its last connection. To keep it open between uses, put a pool in
 * front or keep one connection. Connecting blocks and fails as with {@link SengiDriver}.
 */
public final class SengiDataSource implements DataSource {
    private volatile @Nullable String url;
    private volatile @Nullable PrintWriter logWriter;
    private volatile int loginTimeoutSeconds;

    /** A source that needs {@link #setUrl} before its first connection. */
    public SengiDataSource() {}

    /** A source for {@code jdbc:sengi:PATH[?option=value&...]}. */
    public SengiDataSource(String url) {
        this.url = url;
    }

    /** The URL, or null if none is set. */
    public @Nullable String getUrl() {
        return url;
    }

    /** Sets the URL of later connections. It is checked when one is made. */
    public void setUrl(String url) {
        this.url = url;
    }

    @Override
    public Connection getConnection() throws SQLException {
        String target = url;
        if (target == null)
            throw SqlExceptions.cannotConnect("The data source has no URL. Call setUrl(\"jdbc:sengi:PATH\").");
        return SengiConnection.open(ConnectionOptions.parse(target, null));
    }

    /** Ignores both arguments: the directory's permissions decide who may connect. */
    @Override
    public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
        return getConnection();
    }

    @Override
    public @Nullable PrintWriter getLogWriter() {
        return logWriter;
    }

    /** Sengi writes nothing to it. */
    @Override
    public void setLogWriter(@Nullable PrintWriter writer) {
        logWriter = writer;
    }

    @Override
    public int getLoginTimeout() {
        return loginTimeoutSeconds;
    }

    /** Has no effect: a database that another process holds is refused at once. */
    @Override
    public void setLoginTimeout(int seconds) {
        loginTimeoutSeconds = seconds;
    }

    @Override
    public Logger getParentLogger() throws SQLFeatureNotSupportedException {
        throw SqlExceptions.unsupported("logging");
    }

    @Override
    public <T> T unwrap(Class<T> type) throws SQLException {
        return SelfWrapper.unwrap(this, type);
    }

    @Override
    public boolean isWrapperFor(Class<?> type) {
        return type.isInstance(this);
    }
}
