package dev.sengi.bench.store;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.ColumnFamilyDescriptor;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ColumnFamilyOptions;
import org.rocksdb.CompressionType;
import org.rocksdb.DBOptions;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.LRUCache;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Transaction;
import org.rocksdb.TransactionDB;
import org.rocksdb.TransactionDBOptions;
import org.rocksdb.WriteOptions;

/** RocksDB with pessimistic transactions, Bloom filters and a synced log. */
final class RocksDatabase implements StoreUnderTest {
    static {
        RocksDB.loadLibrary();
    }

    private final WriteOptions synced = new WriteOptions().setSync(true);
    private final ReadOptions reads = new ReadOptions();
    private final TransactionDB db;
    private final ColumnFamilyHandle rowMap;
    private final ColumnFamilyHandle emailMap;

    RocksDatabase(StoreSettings settings) throws RocksDBException {
        var tables = new BlockBasedTableConfig()
                .setBlockCache(new LRUCache(settings.peerCacheBytes()))
                .setFilterPolicy(new BloomFilter(10))
                .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash);
        var family = new ColumnFamilyOptions()
                .setTableFormatConfig(tables)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setMemtablePrefixBloomSizeRatio(0.02)
                .setMemtableWholeKeyFiltering(true);
        var options = new DBOptions().setCreateIfMissing(true).setCreateMissingColumnFamilies(true);
        var handles = new ArrayList<ColumnFamilyHandle>();
        db = TransactionDB.open(
                options,
                new TransactionDBOptions(),
                settings.directory().toString(),
                List.of(
                        new ColumnFamilyDescriptor(RocksDB.DEFAULT_COLUMN_FAMILY, family),
                        new ColumnFamilyDescriptor(RowBytes.utf8("emails"), family)),
                handles);
        rowMap = handles.get(0);
        emailMap = handles.get(1);
    }

    @Override
    public Client connect() {
        return new RocksClient();
    }

    @Override
    public void afterLoad() throws RocksDBException {
        db.compactRange(rowMap);
        db.compactRange(emailMap);
    }

    @Override
    public void close() {
        rowMap.close();
        emailMap.close();
        db.close();
        synced.close();
        reads.close();
    }

    private final class RocksClient implements Client {
        private final byte[] key = new byte[Long.BYTES];
        private final byte[] value = new byte[RowBytes.MAX_BYTES];

        @Override
        public void insert(long firstId, int rows) throws RocksDBException {
            try (Transaction txn = db.beginTransaction(synced)) {
                for (int i = 0; i < rows; i++) {
                    Account row = Accounts.row(firstId + i);
                    byte[] id = RowBytes.key(row.id());
                    byte[] email = RowBytes.utf8(row.email());
                    if (txn.getForUpdate(reads, rowMap, id, true) != null
                            || txn.getForUpdate(reads, emailMap, email, true) != null) {
                        throw RowBytes.taken(row);
                    }
                    txn.put(rowMap, id, RowBytes.value(row), true);
                    txn.put(emailMap, email, id, true);
                }
                txn.commit();
            }
        }

        @Override
        public @Nullable Account get(String email) throws RocksDBException {
            if (db.get(emailMap, reads, RowBytes.utf8(email), key) == RocksDB.NOT_FOUND) {
                return null;
            }
            int length = db.get(rowMap, reads, key, value);
            return length == RocksDB.NOT_FOUND ? null : RowBytes.row(RowBytes.id(key), value, length);
        }

        @Override
        public void scan(long firstId, int rows, Consumer<Account> sink) throws RocksDBException {
            try (RocksIterator cursor = db.newIterator(rowMap, reads)) {
                for (cursor.seek(RowBytes.key(firstId)); cursor.isValid(); cursor.next()) {
                    cursor.key(key);
                    long id = RowBytes.id(key);
                    if (id >= firstId + rows) {
                        break;
                    }
                    sink.accept(RowBytes.row(id, value, cursor.value(value)));
                }
                cursor.status();
            }
        }

        @Override
        public void credit(long[] ids) throws RocksDBException {
            try (Transaction txn = db.beginTransaction(synced)) {
                for (long id : ids) {
                    byte[] idKey = RowBytes.key(id);
                    byte[] stored = txn.getForUpdate(reads, rowMap, idKey, true);
                    if (stored == null) {
                        throw RowBytes.missing(id);
                    }
                    RowBytes.credit(stored);
                    txn.put(rowMap, idKey, stored, true);
                }
                txn.commit();
            }
        }
    }
}
