package dev.sengi.bench.store;

import com.sleepycat.je.CheckpointConfig;
import com.sleepycat.je.Cursor;
import com.sleepycat.je.Database;
import com.sleepycat.je.DatabaseConfig;
import com.sleepycat.je.DatabaseEntry;
import com.sleepycat.je.Durability;
import com.sleepycat.je.Environment;
import com.sleepycat.je.EnvironmentConfig;
import com.sleepycat.je.LockMode;
import com.sleepycat.je.OperationStatus;
import com.sleepycat.je.Transaction;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Berkeley DB Java Edition, transactional, with synced commits. */
final class JeDatabase implements StoreUnderTest {
    private final Environment env;
    private final Database rowMap;
    private final Database emailMap;

    JeDatabase(StoreSettings settings) {
        var config = new EnvironmentConfig()
                .setAllowCreate(true)
                .setTransactional(true)
                .setLockTimeout(1, TimeUnit.MINUTES);
        config.setCacheSize(settings.peerCacheBytes())
                .setDurability(Durability.COMMIT_SYNC)
                .setConfigParam(EnvironmentConfig.CHECKPOINTER_BYTES_INTERVAL, Integer.toString(96 << 20))
                .setConfigParam(EnvironmentConfig.LOCK_N_LOCK_TABLES, "7");
        env = new Environment(settings.directory().toFile(), config);
        var maps = new DatabaseConfig().setAllowCreate(true).setTransactional(true);
        rowMap = env.openDatabase(null, "rows", maps);
        emailMap = env.openDatabase(null, "emails", maps);
    }

    @Override
    public Client connect() {
        return new JeClient();
    }

    @Override
    public void afterLoad() {
        env.checkpoint(new CheckpointConfig().setForce(true));
    }

    @Override
    public void close() {
        rowMap.close();
        emailMap.close();
        env.close();
    }

    private final class JeClient implements Client {
        private final DatabaseEntry key = new DatabaseEntry();
        private final DatabaseEntry value = new DatabaseEntry();

        @Override
        public void insert(long firstId, int rows) {
            Transaction txn = env.beginTransaction(null, null);
            for (int i = 0; i < rows; i++) {
                Account row = Accounts.row(firstId + i);
                key.setData(RowBytes.key(row.id()));
                value.setData(RowBytes.value(row));
                if (!succeeded(rowMap.putNoOverwrite(txn, key, value))
                        || !succeeded(emailMap.putNoOverwrite(txn, entry(row.email()), key))) {
                    txn.abort();
                    throw RowBytes.taken(row);
                }
            }
            txn.commit();
        }

        @Override
        public @Nullable Account get(String email) {
            return succeeded(emailMap.get(null, entry(email), key, null))
                            && succeeded(rowMap.get(null, key, value, null))
                    ? current()
                    : null;
        }

        @Override
        public void scan(long firstId, int rows, Consumer<Account> sink) {
            try (Cursor cursor = rowMap.openCursor(null, null)) {
                key.setData(RowBytes.key(firstId));
                OperationStatus status = cursor.getSearchKeyRange(key, value, null);
                while (succeeded(status) && RowBytes.id(key.getData()) < firstId + rows) {
                    sink.accept(current());
                    status = cursor.getNext(key, value, null);
                }
            }
        }

        @Override
        public void credit(long[] ids) {
            Transaction txn = env.beginTransaction(null, null);
            try (Cursor cursor = rowMap.openCursor(txn, null)) {
                for (long id : ids) {
                    key.setData(RowBytes.key(id));
                    if (!succeeded(cursor.getSearchKey(key, value, LockMode.RMW))) {
                        throw RowBytes.missing(id);
                    }
                    RowBytes.credit(value.getData());
                    cursor.putCurrent(value);
                }
            }
            txn.commit();
        }

        private Account current() {
            return RowBytes.row(RowBytes.id(key.getData()), value.getData(), value.getSize());
        }

        private static DatabaseEntry entry(String email) {
            return new DatabaseEntry(RowBytes.utf8(email));
        }

        private static boolean succeeded(OperationStatus status) {
            return status == OperationStatus.SUCCESS;
        }
    }
}
