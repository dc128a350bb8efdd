package dev.sengi.bench.store;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** H2, whose commits reach the disk only when it is told to sync. */
final class H2Database extends JdbcDatabase {
    private static final String SYNC = "checkpoint sync";

    H2Database(StoreSettings settings) throws SQLException {
        super("jdbc:h2:" + settings.directory().resolve("accounts") + ";MAX_COMPACT_TIME=0;LOCK_TIMEOUT=60000"
                + ";MAX_MEMORY_ROWS=10000000;CACHE_SIZE=" + (settings.peerCacheBytes() >> 10));
    }

    @Override
    JdbcClient newClient(Connection connection) throws SQLException {
        PreparedStatement sync = connection.prepareStatement(SYNC);
        return new JdbcClient(connection) {
            @Override
            public void insert(long firstId, int rows) throws SQLException {
                super.insert(firstId, rows);
                sync.execute();
            }

            @Override
            public void credit(long[] ids) throws SQLException {
                super.credit(ids);
                sync.execute();
            }
        };
    }

    @Override
    public boolean write(Connection connection, Transaction transaction) throws SQLException {
        boolean committed = transaction.run();
        if (committed) execute(connection, SYNC);
        return committed;
    }

    @Override
    public void buildNoteIndex() throws SQLException {
        super.buildNoteIndex();
        execute(SYNC);
    }

    @Override
    public void afterLoad() throws SQLException {
        execute("analyze");
    }
}
