package dev.sengi.bench.store;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;

/** Embedded Derby, which syncs each commit by default. */
final class DerbyDatabase extends JdbcDatabase {
    private static final int PAGE_BYTES = 8192;
    private static final String CLEAN_SHUTDOWN = "08006";

    private final Path directory;

    DerbyDatabase(StoreSettings settings) throws SQLException {
        super(tunedUrl(settings));
        directory = settings.directory();
    }

    /** Derby takes its settings from system properties, when it boots. */
    private static String tunedUrl(StoreSettings settings) {
        System.setProperty(
                "derby.stream.error.file",
                settings.directory().resolve("derby.log").toString());
        System.setProperty("derby.storage.pageSize", Integer.toString(PAGE_BYTES));
        System.setProperty("derby.storage.pageCacheSize", Long.toString(settings.peerCacheBytes() / PAGE_BYTES));
        System.setProperty("derby.storage.logSwitchInterval", Integer.toString(16 << 20));
        System.setProperty("derby.storage.checkpointInterval", Integer.toString(96 << 20));
        System.setProperty("derby.storage.logBufferSize", Integer.toString(1 << 20));
        return url(settings.directory()) + ";create=true";
    }

    private static String url(Path directory) {
        return "jdbc:derby:" + directory.resolve("accounts");
    }

    /** Derby lacks "if not exists", and gives a unique key on a nullable column a slower kind of index. */
    @Override
    String createTable() {
        return super.createTable().replace(" if not exists", "").replace(" unique", " not null unique");
    }

    /** New statistics also replace the plans that were made for an empty table. */
    @Override
    public void afterLoad() throws SQLException {
        execute("call syscs_util.syscs_update_statistics('APP', 'ACCOUNTS', null)");
        execute("call syscs_util.syscs_checkpoint_database()");
    }

    @Override
    public void close() throws SQLException {
        super.close();
        try {
            DriverManager.getConnection(url(directory) + ";shutdown=true").close();
        } catch (SQLException e) {
            if (!CLEAN_SHUTDOWN.equals(e.getSQLState())) {
                throw e;
            }
        }
    }
}
