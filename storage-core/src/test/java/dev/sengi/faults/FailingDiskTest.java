package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.disk.Mapping;
import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Command;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.TableView;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class FailingDiskTest {
    private static final int ACCOUNTS = 200;
    private static final int BATCH = 20;

    private int acknowledged = ACCOUNTS;

    private static SimulatedDisk bank(long seed) {
        SimulatedDisk disk = new SimulatedDisk(seed);
        Bank.create(disk, ACCOUNTS);
        return disk;
    }

    private StorageException insertUntilFailure(Store store) {
        return assertThrows(StorageException.class, () -> {
            for (int round = 1; round < 1000; round++) {
                Bank.insert(store, acknowledged, BATCH);
                acknowledged += BATCH;
                if (round % 3 == 0) {
                    store.checkpoint();
                }
            }
        });
    }

    @ParameterizedTest(name = "room for {0} blocks")
    @ValueSource(ints = {0, 1, 2, 5, 9, 20, 40})
    void aFullDiskSaysSoKeepsServingReadsAndOpensWholeOnceThereIsRoom(int blocks) {
        SimulatedDisk disk = bank(blocks);
        Store store = Bank.open(disk);
        disk.setCapacity(disk.usedBytes() + (long) blocks * Mapping.BLOCK_BYTES);

        StorageException full = insertUntilFailure(store);
        assertThat(full.sqlState()).isEqualTo(SqlState.DISK_FULL);
        assertThat(full).hasMessageContainingAll("disk is full", "Make room");
        for (String through : List.of(Bank.TABLE, Bank.BY_ID, Bank.BY_NAME)) {
            assertThat(Bank.read(store, through)).hasSize(acknowledged);
        }
        Bank.closeFailed(store, disk);

        disk.clearFaults();
        try (Store reopened = Bank.open(disk)) {
            assertThat(Bank.audit(reopened).size()).isIn(acknowledged, acknowledged + BATCH);
            Bank.transfer(reopened, 0, 1);
        }
    }

    @ParameterizedTest(name = "write {0}")
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aShortWriteWhileVacuumCutsATableCostsNobodyTheirTransaction(int nthWrite) {
        SimulatedDisk disk = bank(nthWrite);
        try (Store store = Bank.open(disk);
                Session writer = store.openSession();
                Session bystander = store.openSession()) {
            writer.begin(Isolation.READ_COMMITTED, false);
            TableView table = writer.table(Bank.TABLE, TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
            try (Command command = writer.command()) {
                for (long id = ACCOUNTS; id < ACCOUNTS + 10; id++)
                    command.insert(table, new Object[] {id, id + "x".repeat(1500), 0L});
                command.finish();
            }
            writer.rollback();
            bystander.begin(Isolation.READ_COMMITTED, false);
            disk.shortenWriteAt(nthWrite);
            try {
                writer.maintenance().vacuum(Bank.TABLE, false);
            } catch (StorageException refused) {
                assertThat(refused.sqlState()).isEqualTo(SqlState.IO_ERROR);
            }
            assertThat(bystander.isValid()).isTrue();
            bystander.commit();
            disk.clearFaults();
            assertThat(Bank.audit(store)).hasSize(ACCOUNTS);
        }
    }

    @Test
    void anOpeningThatFindsTheDiskFullHarmsNothing() {
        SimulatedDisk before = bank(1);
        Store store = Bank.open(before);
        Bank.insert(store, ACCOUNTS, 500);
        SimulatedDisk disk = before.crash();
        Bank.closeFailed(store, before);

        disk.setCapacity(disk.usedBytes());
        assertThat(assertThrows(StorageException.class, () -> Bank.open(disk)).sqlState())
                .isEqualTo(SqlState.DISK_FULL);
        disk.clearFaults();
        assertThat(Bank.audit(disk)).hasSize(ACCOUNTS + 500);
    }

    /** The first few syncs are the log's; then come those of the data files, the control file and the directory. */
    @ParameterizedTest(name = "sync {0}")
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
    void aFailedSyncIsNeverRetriedAndRecoveryWritesAgainWhatItReliesOn(int nthSync) {
        SimulatedDisk disk = bank(nthSync);
        Store store = Bank.open(disk);
        long failingSync = disk.syncCount() + nthSync;
        disk.failSyncAt(nthSync);

        assertThat(insertUntilFailure(store).sqlState()).isEqualTo(SqlState.IO_ERROR);
        assertThatThrownBy(() -> Bank.transfer(store, 0, 1)).isInstanceOf(StorageException.class);
        assertThatThrownBy(store::checkpoint).isInstanceOf(StorageException.class);
        assertThat(Bank.read(store, Bank.BY_ID)).hasSize(acknowledged);
        Bank.closeFailed(store, disk);
        assertThat(disk.syncCount()).isEqualTo(failingSync);

        // Reads still return the dropped data, so only a power cut shows whether it was written again.
        Store reopened = Bank.open(disk);
        Map<Long, Long> shown = Bank.audit(reopened);
        assertThat(shown.size()).isIn(acknowledged, acknowledged + BATCH);
        SimulatedDisk survivor = disk.crash();
        Bank.closeFailed(reopened, disk);
        assertThat(Bank.audit(survivor)).isEqualTo(shown);
    }
}
