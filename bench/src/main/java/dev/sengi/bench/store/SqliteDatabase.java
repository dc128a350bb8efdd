package dev.sengi.bench.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteException;

/** SQLite with a write-ahead log that is synced at each commit, reading through a mapping. */
final class SqliteDatabase extends JdbcDatabase {
    private static final String FILE = "accounts.db";

    /** About 100 MB of log between checkpoints, as Sengi has. */
    private static final int CHECKPOINT_PAGES = 25_000;

    private final Path file;
    private final long cacheBytes;

    /** SQLite takes one writer at a time, and makes the others sleep and poll; queueing them here is faster. */
    private final Lock writer = new ReentrantLock();

    SqliteDatabase(StoreSettings settings) throws SQLException {
        super("jdbc:sqlite:" + settings.directory().resolve(FILE) + "?jdbc.get_generated_keys=false");
        file = settings.directory().resolve(FILE);
        cacheBytes = settings.peerCacheBytes();
    }

    /** Only the type {@code integer} makes the id the table's own key, which spares an index. */
    @Override
    String createTable() {
        return super.createTable().replace("id bigint", "id integer");
    }

    @Override
    void configure(Connection connection) throws SQLException {
        execute(connection, "pragma journal_mode = wal");
        execute(connection, "pragma synchronous = full");
        execute(connection, "pragma wal_autocheckpoint = " + CHECKPOINT_PAGES);
        execute(connection, "pragma cache_size = -" + (cacheBytes >> 10));
        execute(connection, "pragma mmap_size = " + (64L << 30));
    }

    @Override
    JdbcClient newClient(Connection connection) throws SQLException {
        return new JdbcClient(connection) {
            @Override
            public void insert(long firstId, int rows) throws SQLException {
                writer.lock();
                try {
                    super.insert(firstId, rows);
                } finally {
                    writer.unlock();
                }
            }
        };
    }

    /** A table with a key of several columns is kept in that key's order, which also spares an index. */
    @Override
    public String tune(String createTable) {
        return createTable.contains("primary key (") ? createTable + " without rowid" : createTable;
    }

    @Override
    public boolean write(Connection connection, Transaction transaction) throws SQLException {
        writer.lock();
        try {
            return transaction.run();
        } finally {
            writer.unlock();
        }
    }

    @Override
    public void afterLoad() throws SQLException {
        execute("analyze");
        execute("pragma wal_checkpoint(restart)");
    }

    @Override
    public long dataBytes() throws IOException {
        return Files.size(file);
    }

    @Override
    public boolean isUniqueViolation(SQLException e) {
        return e instanceof SQLiteException sqlite
                && sqlite.getResultCode() == SQLiteErrorCode.SQLITE_CONSTRAINT_UNIQUE;
    }
}
