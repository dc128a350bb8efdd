package dev.sengi.bench.store;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** LMDB, which syncs each commit by default. The operating system's cache is its own. */
final class LmdbDatabase implements StoreUnderTest {
    static {
        System.setProperty(Env.DISABLE_CHECKS_PROP, "true");
    }

    private final Env<ByteBuffer> env;
    private final Dbi<ByteBuffer> rowMap;
    private final Dbi<ByteBuffer> emailMap;

    LmdbDatabase(StoreSettings settings) {
        env = Env.create()
                .setMapSize(64L << 30)
                .setMaxDbs(2)
                .open(settings.directory().toFile(), EnvFlags.MDB_NOTLS);
        rowMap = env.openDbi("rows", DbiFlags.MDB_CREATE);
        emailMap = env.openDbi("emails", DbiFlags.MDB_CREATE);
    }

    @Override
    public Client connect() {
        return new LmdbClient();
    }

    @Override
    public void close() {
        env.close();
    }

    /** Reuses its buffers, and renews one read transaction instead of making new ones. */
    private final class LmdbClient implements Client {
        private final ByteBuffer idKey = ByteBuffer.allocateDirect(Long.BYTES);
        private final ByteBuffer buffer = ByteBuffer.allocateDirect(RowBytes.MAX_BYTES);
        private final byte[] value = new byte[RowBytes.MAX_BYTES];
        private final Txn<ByteBuffer> reader = env.txnRead();
        private final Cursor<ByteBuffer> rowReader = rowMap.openCursor(reader);

        LmdbClient() {
            reader.reset();
        }

        @Override
        public void insert(long firstId, int rows) {
            try (Txn<ByteBuffer> txn = env.txnWrite()) {
                for (int i = 0; i < rows; i++) {
                    Account row = Accounts.row(firstId + i);
                    ByteBuffer id = key(row.id());
                    if (!emailMap.put(txn, direct(RowBytes.utf8(row.email())), id, PutFlags.MDB_NOOVERWRITE)
                            || !rowMap.put(txn, id, direct(RowBytes.value(row)), PutFlags.MDB_NOOVERWRITE)) {
                        throw RowBytes.taken(row);
                    }
                }
                txn.commit();
            }
        }

        @Override
        public @Nullable Account get(String email) {
            reader.renew();
            try {
                ByteBuffer found = emailMap.get(reader, direct(RowBytes.utf8(email)));
                if (found == null) {
                    return null;
                }
                long id = found.getLong(0);
                return RowBytes.row(id, value, fetch(reader, id));
            } finally {
                reader.reset();
            }
        }

        @Override
        public void scan(long firstId, int rows, Consumer<Account> sink) {
            reader.renew();
            try {
                rowReader.renew(reader);
                boolean more = rowReader.get(key(firstId), GetOp.MDB_SET_RANGE);
                for (; more && rowReader.key().getLong(0) < firstId + rows; more = rowReader.next()) {
                    sink.accept(RowBytes.row(rowReader.key().getLong(0), value, copyOut(rowReader.val())));
                }
            } finally {
                reader.reset();
            }
        }

        @Override
        public void credit(long[] ids) {
            try (Txn<ByteBuffer> txn = env.txnWrite()) {
                for (long id : ids) {
                    int length = fetch(txn, id);
                    RowBytes.credit(value);
                    rowMap.put(
                            txn, key(id), buffer.clear().put(value, 0, length).flip());
                }
                txn.commit();
            }
        }

        /** Reads a row into {@link #value}, and returns its length. */
        private int fetch(Txn<ByteBuffer> txn, long id) {
            ByteBuffer stored = rowMap.get(txn, key(id));
            if (stored == null) {
                throw RowBytes.missing(id);
            }
            return copyOut(stored);
        }

        private int copyOut(ByteBuffer stored) {
            stored.get(0, value, 0, stored.remaining());
            return stored.remaining();
        }

        private ByteBuffer key(long id) {
            return idKey.putLong(0, id);
        }

        private ByteBuffer direct(byte[] bytes) {
            return buffer.clear().put(bytes).flip();
        }

        @Override
        public void close() {
            rowReader.close();
            reader.close();
        }
    }
}
