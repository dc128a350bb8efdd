package dev.sengi.engine;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.error.SqlState;
import dev.sengi.error.StorageException;
import dev.sengi.schema.Isolation;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.MaintenanceOperations;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** An engine on a simulated disk, with a tiny pool. Closing it runs the checker, and looks for leaks. */
public final class TestEngine implements AutoCloseable {
    public static final StoreOptions TINY = new StoreOptions(true, false, 32 * 8192, 32 << 10, 512 << 10, true, false);

    private final StoreOptions options;
    private SimulatedDisk disk;
    private Store store;

    public TestEngine(long seed, StoreOptions options) {
        this.options = options;
        this.disk = new SimulatedDisk(seed);
        this.store = Engine.open(disk, options);
    }

    public Store store() {
        return store;
    }

    public SimulatedDisk disk() {
        return disk;
    }

    /** Cuts the power, and recovers. */
    public void crash() {
        disk = disk.crash();
        abandon();
        store = Engine.open(disk, options);
    }

    private void abandon() {
        try {
            store.close();
        } catch (StorageException powerIsOff) {
            assertThat(powerIsOff.sqlState()).isEqualTo(SqlState.IO_ERROR);
        }
    }

    public void reopen() {
        store.close();
        store = Engine.open(disk, options);
    }

    /** Runs one committed transaction. */
    public void transact(Consumer<Session> work) {
        try (Session session = store.openSession()) {
            session.begin(Isolation.READ_COMMITTED, false);
            work.accept(session);
            session.commit();
        }
    }

    public void maintenance(Consumer<MaintenanceOperations> work) {
        try (Session session = store.openSession()) {
            work.accept(session.maintenance());
        }
    }

    public void verify() {
        List<Finding> findings = new ArrayList<>();
        store.verify(findings::add);
        assertThat(findings).isEmpty();
    }

    @Override
    public void close() {
        verify();
        store.close();
        assertThat(disk.openFileCount()).isZero();
        assertThat(disk.openMappingCount()).isZero();
    }
}
