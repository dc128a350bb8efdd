package dev.sengi.bench.store;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** A contender that speaks SQL. All run the same statements; a subclass supplies what its store needs besides. */
public abstract class JdbcDatabase implements StoreUnderTest, SqlStore {
    private final String url;

    /** Also keeps an embedded database open while it has no clients. */
    private final Connection admin;

    JdbcDatabase(String url) throws SQLException {
        this.url = url;
        admin = DriverManager.getConnection(url);
    }

    final JdbcDatabase start() throws SQLException {
        configure(admin);
        execute(createTable());
        return this;
    }

    String createTable() {
        return "create table if not exists accounts"
                + " (id bigint primary key, email varchar(64) unique, balance bigint, note varchar(128))";
    }

    /** Applies the settings that each connection needs. */
    void configure(Connection connection) throws SQLException {}

    JdbcClient newClient(Connection connection) throws SQLException {
        return new JdbcClient(connection);
    }

    @Override
    public final Client connect() throws SQLException {
        return newClient(newConnection());
    }

    @Override
    public final Connection newConnection() throws SQLException {
        Connection connection = DriverManager.getConnection(url);
        configure(connection);
        return connection;
    }

    @Override
    public abstract void afterLoad() throws SQLException;

    /** Durable when it returns. */
    public void buildNoteIndex() throws SQLException {
        execute("create unique index accounts_note on accounts (note)");
    }

    /** Fails unless the index finds this row and refuses a twin of it; then drops the index. */
    public final void checkAndDropNoteIndex(long id) throws SQLException {
        String note = Accounts.note(id);
        try (PreparedStatement find = admin.prepareStatement(JdbcClient.SELECT + " where note = ?")) {
            find.setString(1, note);
            Accounts.check(id, JdbcClient.onlyRow(find));
        }
        if (!refusesTwin(note)) {
            throw new IllegalStateException("The unique index on note took a duplicate");
        }
        execute("drop index accounts_note");
    }

    private boolean refusesTwin(String note) throws SQLException {
        try (PreparedStatement twin = admin.prepareStatement("insert into accounts values (-1, 'twin', 0, ?)")) {
            twin.setString(1, note);
            twin.executeUpdate();
            return false;
        } catch (SQLException e) {
            if (!isUniqueViolation(e)) {
                throw e;
            }
            return true;
        }
    }

    public boolean isUniqueViolation(SQLException e) {
        return "23505".equals(e.getSQLState());
    }

    public final void execute(String sql) throws SQLException {
        execute(admin, sql);
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Runs a query whose answer is one number. */
    public final long number(String sql) throws SQLException {
        try (Statement statement = admin.createStatement();
                ResultSet result = statement.executeQuery(sql)) {
            if (!result.next()) {
                throw new IllegalStateException("No row from: " + sql);
            }
            return result.getLong(1);
        }
    }

    @Override
    public void close() throws SQLException {
        admin.close();
    }
}
