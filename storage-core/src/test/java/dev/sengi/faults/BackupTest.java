package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.buffer.PageFile;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import dev.sengi.disk.RealDisk;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.recovery.ControlFile;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class BackupTest {
    private static final int ACCOUNTS = 1000;

    private final SimulatedDisk disk = new SimulatedDisk(1);

    @BeforeEach
    void createBank() {
        Bank.create(disk, ACCOUNTS);
    }

    @Test
    void aBackupUnderWritersIsConsistentCurrentAndDurable() throws Exception {
        int count = 3;
        AtomicLongArray acknowledged = new AtomicLongArray(count);
        disk.yieldInSyncs(true);
        try (Store store = Bank.openBusy(disk)) {
            Tellers tellers = new Tellers(count, Thread::new, teller -> {
                Bank.transfer(store, count + acknowledged.get(teller) * 61 % (ACCOUNTS - count), teller);
                acknowledged.incrementAndGet(teller);
            });
            try {
                for (int round = 0; round < 8; round++) {
                    tellers.await(30, () -> {});
                    long[] before = IntStream.range(0, count)
                            .mapToLong(acknowledged::get)
                            .toArray();
                    SimulatedDisk copy = new SimulatedDisk(round);
                    copy.yieldInSyncs(true);
                    store.backup(copy);
                    Map<Long, Long> balances = Bank.audit(copy.crash());
                    assertThat(balances).hasSize(ACCOUNTS);
                    for (int teller = 0; teller < count; teller++) {
                        assertThat(balances.get((long) teller)).isGreaterThanOrEqualTo(before[teller]);
                    }
                }
            } finally {
                tellers.stop();
            }
        }
    }

    @Test
    void aBackupOnTheRealDiskOpensLikeAnyDatabaseBesideItsSource(@TempDir Path directory) throws IOException {
        Disk target = RealDisk.open(directory, false);
        try (Store store = Bank.open(disk)) {
            Bank.transfer(store, 0, 1);
            store.backup(target);
            try (Store copy = Bank.open(target)) {
                Bank.transfer(copy, 0, 1);
                assertThat(Bank.audit(copy)).containsEntry(1L, 2L);
            }
            assertThat(Bank.audit(store)).containsEntry(1L, 1L);
        }
    }

    @Test
    void aBackupCutShortIsNeverTakenForADatabaseWithRowsMissing() throws IOException {
        try (Store store = Bank.open(disk)) {
            SimulatedDisk complete = new SimulatedDisk(0);
            store.backup(complete);
            for (int nth = 1; nth <= complete.operationCount(); nth++) {
                SimulatedDisk copy = new SimulatedDisk(nth);
                copy.cutPowerAt(nth);
                assertThatThrownBy(() -> store.backup(copy)).isInstanceOf(StorageException.class);
                assertThat(copy.openFileCount()).isZero();
                assertWholeOrRefused(copy.crash());
            }
            Bank.transfer(store, 0, 1);
        }
    }

    private static void assertWholeOrRefused(SimulatedDisk copy) throws IOException {
        if (copy.list().contains(ControlFile.NAME)) {
            assertThat(Bank.audit(copy)).hasSize(ACCOUNTS);
        } else if (copy.list().stream().anyMatch(name -> PageFile.idOf(name) > 0)) {
            assertThatThrownBy(() -> Bank.open(copy)).isInstanceOf(SengiException.class);
        }
    }

    @Test
    void aFullTargetFailsTheBackupAndNotTheDatabase() {
        SimulatedDisk copy = new SimulatedDisk(2);
        copy.setCapacity(4 * Mapping.BLOCK_BYTES);
        try (Store store = Bank.open(disk)) {
            assertThatThrownBy(() -> store.backup(copy))
                    .isInstanceOfSatisfying(
                            StorageException.class,
                            e -> assertThat(e.sqlState()).isEqualTo(SqlState.DISK_FULL));
            Bank.transfer(store, 0, 1);
        }
    }

    @Test
    void aTargetThatIsNotEmptyIsLeftAlone() {
        SimulatedDisk other = new SimulatedDisk(2);
        Bank.create(other, 5);
        try (Store store = Bank.open(disk)) {
            assertThatThrownBy(() -> store.backup(other))
                    .isInstanceOf(SengiException.class)
                    .hasMessageContaining("empty");
        }
        assertThat(Bank.audit(other)).hasSize(5);
    }

    @Test
    void aDamagedSourceIsNotPassedOffAsAGoodBackup(@TempDir Path directory) throws IOException {
        Disk source = RealDisk.open(directory.resolve("source"), true);
        Bank.create(source, ACCOUNTS);
        String name = Bank.fileOf(source, Bank.TABLE);
        try (DiskFile file = source.open(name)) {
            file.write(0, new byte[Mapping.BLOCK_BYTES], 0, Mapping.BLOCK_BYTES);
        }
        try (Database database = Sengi.open(directory.resolve("source"))) {
            assertThatThrownBy(() -> database.backup(directory.resolve("copy")))
                    .isInstanceOf(CorruptionException.class)
                    .hasMessageContainingAll(name, "page 0");
        }
    }
}
