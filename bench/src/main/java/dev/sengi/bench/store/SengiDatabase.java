package dev.sengi.bench.store;

import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;

/** Sengi through JDBC, with its defaults. */
final class SengiDatabase extends JdbcDatabase {
    private final Path directory;

    SengiDatabase(StoreSettings settings) throws SQLException {
        super(url(settings));
        directory = settings.directory();
    }

    private static String url(StoreSettings settings) {
        Integer megabytes = settings.cacheMegabytes();
        return "jdbc:sengi:" + settings.directory() + (megabytes == null ? "" : "?pool_size=" + megabytes + "MB");
    }

    @Override
    public void afterLoad() throws SQLException {
        execute("checkpoint");
    }

    @Override
    public long dataBytes() throws IOException {
        long bytes = Directories.bytes(directory, name -> name.endsWith(".pages"));
        if (bytes == 0) {
            throw new IOException("No table or index file was recognised in " + directory);
        }
        return bytes;
    }
}
