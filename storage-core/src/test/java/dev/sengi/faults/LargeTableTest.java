package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.buffer.PageFile;
import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Engine;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

@EnabledIfSystemProperty(named = "sengi.large", matches = "true", disabledReason = "needs 5 GB of disk")
class LargeTableTest {
    private static final int VALUE_BYTES = 1900;
    private static final int BATCH = 10_000;
    private static final long ROWS = 2_300_000;

    private static byte[] valueOf(long id) {
        byte[] value = new byte[VALUE_BYTES];
        new SplittableRandom(id).nextBytes(value);
        return value;
    }

    @Test
    void aTablePastFourGigabytesIsReadBackWhole(@TempDir Path directory) throws IOException {
        Disk disk = RealDisk.open(directory, false);
        try (Store store = Engine.open(disk, StoreOptions.DEFAULTS);
                Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            List<Column> columns = List.of(Column.of("id", DataType.BIGINT), Column.of("value", DataType.BYTEA));
            session.schema()
                    .createTable(
                            new TableDefinition("big", columns, List.of(UniqueKey.primaryKey("id")), List.of()), false);
            session.commit();
            for (long first = 0; first < ROWS; first += BATCH) {
                insertBatch(session, first);
            }
        }
        try (Store store = Engine.open(disk, StoreOptions.DEFAULTS);
                Session session = store.openSession()) {
            assertThat(Bank.findings(store)).isEmpty();
            session.begin(Isolation.READ_COMMITTED, true);
            TableView table = session.table("big", TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
            assertThat(Files.size(directory.resolve(PageFile.nameOf(table.fileId()))))
                    .isGreaterThan(4L << 30);
            try (Command command = session.command()) {
                Cursor cursor = command.scan(table, table.indexes().get(0), KeyRange.ALL, false, null);
                for (long id = 0; id < ROWS; id++) {
                    assertThat(Arrays.deepEquals(cursor.next(), new Object[] {id, valueOf(id)}))
                            .isTrue();
                }
                assertThat(cursor.next()).isNull();
            }
        }
    }

    private static void insertBatch(Session session, long first) {
        session.begin(Isolation.READ_COMMITTED, false);
        TableView table = session.table("big", TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
        try (Command command = session.command()) {
            for (long id = first; id < first + BATCH; id++) {
                command.insert(table, new Object[] {id, valueOf(id)});
            }
            command.finish();
        }
        session.commit();
    }
}
