package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.buffer.PageFile;
import dev.sengi.disk.Disk;
import dev.sengi.disk.Mapping;
import dev.sengi.engine.Engine;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.Finding;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;

/** A table of accounts whose balances always add up to zero, and whose other values follow from the id. */
final class Bank {
    static final String TABLE = "accounts";
    static final String BY_ID = "accounts_pkey";
    static final String BY_NAME = "accounts_name_key";

    private static final int BALANCE = 2;

    private Bank() {}

    static StoreOptions options(boolean background, long checkpointBytes) {
        return new StoreOptions(true, false, 32 * Mapping.BLOCK_BYTES, 16 << 10, checkpointBytes, true, background);
    }

    /** Small, and with no thread of its own. */
    static Store open(Disk disk) {
        return Engine.open(disk, options(false, 1 << 20));
    }

    /** Small, and checkpointing and vacuuming all the time. */
    static Store openBusy(Disk disk) {
        return Engine.open(disk, options(true, 64 << 10));
    }

    /** Leaves a closed database with accounts from 0 up to the count. */
    static void create(Disk disk, int accounts) {
        try (Store store = open(disk);
                Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            List<Column> columns = List.of(
                    Column.of("id", DataType.BIGINT),
                    Column.of("name", DataType.TEXT),
                    Column.of("balance", DataType.BIGINT));
            List<Constraint> keys = List.of(UniqueKey.primaryKey("id"), UniqueKey.on("name"));
            session.schema().createTable(new TableDefinition(TABLE, columns, keys, List.of()), false);
            session.commit();
            insert(store, 0, accounts);
        }
    }

    private static String nameOf(long id) {
        return id + "-" + "x".repeat(100);
    }

    private static <T> T transact(Store store, TableLockMode mode, BiFunction<Command, TableView, T> work) {
        try (Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, mode == TableLockMode.ACCESS_SHARE);
            TableView table = session.table(TABLE, mode, WaitPolicy.WAIT);
            T result;
            try (Command command = session.command()) {
                result = work.apply(command, table);
                command.finish();
            }
            session.commit();
            return result;
        }
    }

    static void insert(Store store, long firstId, int count) {
        transact(store, TableLockMode.ROW_EXCLUSIVE, (command, table) -> {
            for (long id = firstId; id < firstId + count; id++) {
                command.insert(table, new Object[] {id, nameOf(id), 0L});
            }
            return count;
        });
    }

    /** Moves one unit. Locks the lower id first, so transfers never deadlock. */
    static void transfer(Store store, long from, long to) {
        transact(store, TableLockMode.ROW_EXCLUSIVE, (command, table) -> {
            add(command, table, Math.min(from, to), from < to ? -1 : 1);
            add(command, table, Math.max(from, to), from < to ? 1 : -1);
            return from;
        });
    }

    private static void add(Command command, TableView table, long id, long amount) {
        Cursor cursor = command.scan(table, index(table, BY_ID), KeyRange.equalTo(id), false, null);
        Object[] row = cursor.next();
        assertThat(row).as("account %d", id).isNotNull();
        command.update(table, cursor.rowId(), row, new int[] {BALANCE}, (latest, newer) ->
                new Object[] {(Long) latest[BALANCE] + amount});
    }

    private static IndexView index(TableView table, String name) {
        return table.indexes().stream()
                .filter(index -> index.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    /** The balances by id, read from the table itself or through the index of that name. Asserts that they add up. */
    static NavigableMap<Long, Long> read(Store store, String through) {
        return transact(store, TableLockMode.ACCESS_SHARE, (command, table) -> {
            Cursor cursor = through.equals(TABLE)
                    ? command.scan(table, null)
                    : command.scan(table, index(table, through), KeyRange.ALL, false, null);
            NavigableMap<Long, Long> balances = new TreeMap<>();
            for (Object[] row = cursor.next(); row != null; row = cursor.next()) {
                assertThat(row[1]).isEqualTo(nameOf((Long) row[0]));
                assertThat(balances.put((Long) row[0], (Long) row[BALANCE])).isNull();
            }
            assertThat(balances.values().stream().mapToLong(Long::longValue).sum())
                    .isZero();
            return balances;
        });
    }

    /** The balances, once the checker is clean and every index agrees with the table. */
    static NavigableMap<Long, Long> audit(Store store) {
        assertThat(findings(store)).isEmpty();
        NavigableMap<Long, Long> balances = read(store, TABLE);
        assertThat(read(store, BY_ID)).isEqualTo(balances);
        assertThat(read(store, BY_NAME)).isEqualTo(balances);
        return balances;
    }

    static NavigableMap<Long, Long> audit(Disk closed) {
        try (Store store = open(closed)) {
            return audit(store);
        }
    }

    static List<Finding> findings(Store store) {
        List<Finding> findings = new ArrayList<>();
        store.verify(findings::add);
        return findings;
    }

    /** The file of the table, or of the index of that name. */
    static String fileOf(Disk closed, String object) {
        try (Store store = open(closed)) {
            return PageFile.nameOf(transact(
                    store,
                    TableLockMode.ACCESS_SHARE,
                    (command, table) -> object.equals(TABLE)
                            ? table.fileId()
                            : index(table, object).fileId()));
        }
    }

    /** Closing may repeat the disk's failure, but must let go of everything. */
    static void closeFailed(Store store, SimulatedDisk disk) {
        try {
            store.close();
        } catch (StorageException repeated) {
            assertThat(repeated.sqlState()).isIn(SqlState.DISK_FULL, SqlState.IO_ERROR);
        }
        assertThat(disk.openFileCount()).isZero();
        assertThat(disk.openMappingCount()).isZero();
    }
}
