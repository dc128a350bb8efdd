package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Store;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** On the real disk, where an interrupt could close a file and a late read could kill the JVM. */
@Timeout(180)
class ThreadsTest {
    private static final int ACCOUNTS = 400;

    @TempDir
    Path directory;

    private Disk disk;

    @BeforeEach
    void createBank() throws IOException {
        disk = RealDisk.open(directory, false);
        Bank.create(disk, ACCOUNTS);
    }

    @Test
    void aPendingInterruptFailsNothingAndIsKept() {
        Thread.currentThread().interrupt();
        try (Store store = Bank.openBusy(disk)) {
            Bank.transfer(store, 0, 1);
            store.checkpoint();
            assertThat(Bank.audit(store)).containsEntry(1L, 1L);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void anInterruptCancelsAtMostAWaitAndLeavesNoCommitInDoubt() throws Exception {
        int count = 4;
        AtomicLongArray acknowledged = new AtomicLongArray(count);
        Random random = new Random(1);
        try (Store store = Bank.openBusy(disk)) {
            Tellers tellers = new Tellers(count, Thread::new, teller -> {
                try {
                    Bank.transfer(store, 0, 1 + teller);
                    if (acknowledged.incrementAndGet(teller) % 20 == 0) {
                        store.checkpoint();
                    }
                } catch (SengiException e) {
                    assertThat(e.sqlState()).as("%s", e).isEqualTo(SqlState.QUERY_CANCELED);
                    assertThat(Thread.interrupted()).as("the interrupt is kept").isTrue();
                }
            });
            tellers.await(1000, () -> tellers.thread(random.nextInt(count)).interrupt());
            tellers.stop();
        }
        Map<Long, Long> balances = Bank.audit(disk);
        for (int teller = 0; teller < count; teller++) {
            assertThat(balances).containsEntry(1L + teller, acknowledged.get(teller));
        }
    }

    @Test
    void closingUnderReadersAndAWriterFailsThemCleanly() throws Exception {
        AtomicLong acknowledged = new AtomicLong();
        for (int round = 0; round < 10; round++) {
            Store store = Bank.openBusy(disk);
            Tellers tellers = new Tellers(3, Thread::new, teller -> {
                try {
                    if (teller == 0) {
                        Bank.transfer(store, 0, 1);
                        acknowledged.incrementAndGet();
                    } else {
                        assertThat(Bank.read(store, teller == 1 ? Bank.TABLE : Bank.BY_NAME))
                                .hasSize(ACCOUNTS);
                    }
                } catch (SengiException e) {
                    assertThat(e.sqlState())
                            .as("%s", e)
                            .isIn(SqlState.CONNECTION_DOES_NOT_EXIST, SqlState.QUERY_CANCELED);
                }
            });
            tellers.await(10, () -> {});
            store.close();
            tellers.stop();
        }
        assertThat(Bank.audit(disk)).containsEntry(1L, acknowledged.get());
    }

    @Test
    void closingLeavesNoThread() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (Store store = Bank.openBusy(disk)) {
            Bank.transfer(store, 0, 1);
        }
        assertThat(Thread.getAllStackTraces().keySet()).isSubsetOf(before);
    }

    @Test
    @Tag("virtual-threads")
    void farMoreVirtualThreadsThanCarriersWaitForOneRow() throws Exception {
        assumeTrue(Runtime.version().feature() >= 21, "virtual threads need Java 21");
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        ThreadFactory factory = (ThreadFactory)
                Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
        AtomicLong acknowledged = new AtomicLong();
        try (Store store = Bank.openBusy(disk)) {
            Tellers tellers = new Tellers(300, factory, teller -> {
                Bank.transfer(store, 0, 1 + teller);
                acknowledged.incrementAndGet();
            });
            tellers.await(300, () -> {});
            tellers.stop();
            assertThat(Bank.audit(store)).containsEntry(0L, -acknowledged.get());
        }
    }
}
