package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.engine.SharedStore;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.StoreOptions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;

/** A database on a simulated disk with one connection and one table, checked after each test. */
@Timeout(60)
abstract class JdbcFixture {
    private static final StoreOptions OPTIONS = new StoreOptions(true, false, 4 << 20, 256 << 10, 8 << 20, true, false);

    private final List<Connection> opened = new ArrayList<>();
    private final ExecutorService background = Executors.newCachedThreadPool();
    private SharedStore store;
    Connection connection;

    @BeforeEach
    void openDatabase() throws SQLException {
        store = SharedStore.open(new SimulatedDisk(1), OPTIONS);
        connection = connect();
        execute("create table users (id serial primary key, name text not null unique)");
    }

    @AfterEach
    void checkAndCloseDatabase() throws SQLException {
        background.shutdown();
        for (Connection each : opened) each.close();
        List<Finding> findings = new ArrayList<>();
        store.verify(findings::add);
        store.close();
        assertThat(findings).isEmpty();
    }

    /** In UTC, whatever the machine's zone. */
    Connection connect() throws SQLException {
        return connect("jdbc:sengi:test?timezone=UTC");
    }

    Connection connect(String url) throws SQLException {
        Connection another = new SengiConnection(store.borrow(), ConnectionOptions.parse(url, null));
        opened.add(another);
        return another;
    }

    void execute(String sql) throws SQLException {
        Answers.to(sql, connection);
    }

    /** The names that another connection sees. */
    List<String> committedNames() throws SQLException {
        return rows(connect().createStatement().executeQuery("select name from users order by name"), "name");
    }

    /** Has another connection insert a name and not commit, so that whoever inserts it next waits. */
    void holdName(String name) throws SQLException {
        Answers.to("begin; insert into users (name) values ('" + name + "')", connect());
    }

    /** Starts work on another thread, and returns once it waits for a lock. */
    <T> Future<T> startAndAwaitLock(Callable<T> work) {
        Future<T> running = background.submit(work);
        while (store.statistics().waits().isEmpty()) {
            assertThat(running).isNotDone();
            LockSupport.parkNanos(100_000);
        }
        return running;
    }

    /** The first value of a query, as text. */
    String value(String sql) throws SQLException {
        return first(connection.prepareStatement(sql)).getString(1);
    }

    static ResultSet first(PreparedStatement query) throws SQLException {
        ResultSet rows = query.executeQuery();
        assertThat(rows.next()).isTrue();
        return rows;
    }

    /** Each row's chosen columns, with spaces between. */
    static List<String> rows(ResultSet result, String... labels) throws SQLException {
        List<String> rows = new ArrayList<>();
        while (result.next()) {
            StringJoiner row = new StringJoiner(" ");
            for (String label : labels) row.add(result.getString(label));
            rows.add(row.toString());
        }
        return rows;
    }

    static <T extends SQLException> T fails(Class<T> type, String state, Executable call) {
        T failure = assertThrows(type, call);
        assertThat(failure.getSQLState()).as("%s", failure).isEqualTo(state);
        return failure;
    }

    static SQLException fails(String state, Executable call) {
        return fails(SQLException.class, state, call);
    }

    long logBytes() {
        return store.statistics().logBytes();
    }
}
