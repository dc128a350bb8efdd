package dev.sengi.jdbc;

import dev.sengi.engine.Engine;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** One open database and the count of its connections. Opening or closing one never holds up another directory. */
final class SharedStore {
    private static final Map<Path, SharedStore> BY_REAL_PATH = new ConcurrentHashMap<>();

    private final Path realPath;
    private final StoreOptions openedWith;
    private final ReentrantLock lock = new ReentrantLock();
    private @Nullable Store store;
    private int users;

    private SharedStore(Path realPath, StoreOptions openedWith) {
        this.realPath = realPath;
        this.openedWith = openedWith;
    }

    static Connection connect(ConnectionOptions options) throws SQLException {
        Path realPath = realPath(options.directory());
        while (true) {
            SharedStore shared =
                    BY_REAL_PATH.computeIfAbsent(realPath, path -> new SharedStore(path, options.storeOptions()));
            shared.lock.lock();
            try {
                // Its last user may have closed it while we waited.
                if (BY_REAL_PATH.get(realPath) == shared) return shared.join(options);
            } catch (RuntimeException e) {
                throw Errors.translate(e);
            } finally {
                shared.lock.unlock();
            }
        }
    }

    private Connection join(ConnectionOptions options) throws SQLException {
        users++;
        try {
            options.checkFits(openedWith);
            if (store == null) store = Engine.open(realPath, openedWith);
            return new SengiConnection(store, options, this::leave);
        } catch (SQLException | RuntimeException | Error e) {
            leave();
            throw e;
        }
    }

    private void leave() {
        lock.lock();
        try {
            if (--users == 0 && store != null) store.close();
        } finally {
            if (users == 0) BY_REAL_PATH.remove(realPath);
            lock.unlock();
        }
    }

    /** Follows links as far as the path exists, so that a directory has the same name before and after its creation. */
    private static Path realPath(Path directory) throws SQLException {
        Path absolute = directory.toAbsolutePath();
        Path parent = absolute.getParent();
        if (parent != null && !Files.exists(absolute)) {
            return realPath(parent).resolve(absolute.getFileName()).normalize();
        }
        try {
            return absolute.toRealPath();
        } catch (IOException e) {
            throw Errors.of(SqlState.IO_ERROR, "Cannot reach " + absolute + ": " + e, e);
        }
    }
}
