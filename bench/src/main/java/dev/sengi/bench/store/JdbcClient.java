package dev.sengi.bench.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Prepared statements on one connection: auto-commit for a single statement, else a batch and a commit. */
public class JdbcClient implements Client {
    public static final String INSERT = "insert into accounts values (?, ?, ?, ?)";
    static final String SELECT = "select id, email, balance, note from accounts";

    private final Connection connection;
    private final PreparedStatement insert;
    private final PreparedStatement get;
    private final PreparedStatement scan;
    private final PreparedStatement credit;
    private boolean autoCommit = true;

    JdbcClient(Connection connection) throws SQLException {
        this.connection = connection;
        insert = connection.prepareStatement(INSERT);
        get = connection.prepareStatement(SELECT + " where email = ?");
        scan = connection.prepareStatement(SELECT + " where id >= ? and id < ? order by id");
        credit = connection.prepareStatement("update accounts set balance = balance + ? where id = ?");
    }

    @Override
    public void insert(long firstId, int rows) throws SQLException {
        useAutoCommit(rows == 1);
        if (autoCommit) {
            bind(insert, Accounts.row(firstId));
            expectOneRow(insert.executeUpdate());
            return;
        }
        for (int i = 0; i < rows; i++) {
            bind(insert, Accounts.row(firstId + i));
            insert.addBatch();
        }
        commitBatch(insert);
    }

    public static void bind(PreparedStatement insert, Account row) throws SQLException {
        insert.setLong(1, row.id());
        insert.setString(2, row.email());
        insert.setLong(3, row.balance());
        insert.setString(4, row.note());
    }

    @Override
    public @Nullable Account get(String email) throws SQLException {
        useAutoCommit(true);
        get.setString(1, email);
        return onlyRow(get);
    }

    @Override
    public void scan(long firstId, int rows, Consumer<Account> sink) throws SQLException {
        useAutoCommit(true);
        scan.setLong(1, firstId);
        scan.setLong(2, firstId + rows);
        try (ResultSet result = scan.executeQuery()) {
            while (result.next()) {
                sink.accept(read(result));
            }
        }
    }

    @Override
    public void credit(long[] ids) throws SQLException {
        useAutoCommit(false);
        for (long id : ids) {
            credit.setLong(1, Accounts.CREDIT);
            credit.setLong(2, id);
            credit.addBatch();
        }
        commitBatch(credit);
    }

    static @Nullable Account onlyRow(PreparedStatement query) throws SQLException {
        try (ResultSet result = query.executeQuery()) {
            Account row = result.next() ? read(result) : null;
            if (row != null && result.next()) {
                throw new IllegalStateException("A unique key gave a second row beside " + row);
            }
            return row;
        }
    }

    private static Account read(ResultSet result) throws SQLException {
        return new Account(result.getLong(1), result.getString(2), result.getLong(3), result.getString(4));
    }

    private void useAutoCommit(boolean wanted) throws SQLException {
        if (autoCommit != wanted) {
            connection.setAutoCommit(wanted);
            autoCommit = wanted;
        }
    }

    private void commitBatch(PreparedStatement batch) throws SQLException {
        for (int count : batch.executeBatch()) {
            expectOneRow(count);
        }
        connection.commit();
    }

    private static void expectOneRow(int count) {
        if (count != 1 && count != Statement.SUCCESS_NO_INFO) {
            throw new IllegalStateException("A statement that should change one row changed " + count);
        }
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
