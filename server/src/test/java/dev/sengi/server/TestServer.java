package dev.sengi.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.Database;
import dev.sengi.Sengi;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A server on loopback, with an in-memory database of its own. */
final class TestServer implements AutoCloseable {
    static final String PASSWORD = "sésame, ouvre-toi";
    static final ServerOptions OPTIONS = ServerOptions.DEFAULTS.port(0).password(PASSWORD);

    final Database database = Sengi.inMemory();
    final SengiServer server;

    TestServer() {
        this(OPTIONS);
    }

    TestServer(ServerOptions options) {
        server = SengiServer.start(database, options);
    }

    static Connection connect(int port, String parameters) throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + port + "/anything?" + parameters, "anyone", PASSWORD);
    }

    Connection connect(String parameters) throws SQLException {
        return connect(server.port(), parameters);
    }

    /** A client that has been let in. */
    RawClient client() {
        RawClient client = new RawClient(server.port());
        assertThat(client.logIn(PASSWORD)).endsWith("Z I");
        return client;
    }

    /** The first value of a query. */
    static String value(Connection connection, String query) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            assertThat(rows.next()).isTrue();
            return rows.getString(1);
        }
    }

    void awaitWaiters(int count) {
        await(() -> database.statistics().waits().size() == count);
    }

    static void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime())
                    .as("nanoseconds left to wait")
                    .isPositive();
            LockSupport.parkNanos(1_000_000);
        }
    }

    @Override
    public void close() {
        database.close();
    }
}
