package dev.sengi.jdbc;

import static dev.sengi.jdbc.JdbcFixture.fails;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.engine.SharedStore;
import dev.sengi.error.SqlState;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.StoreOptions;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Connections that stay open, as a pool's do, while the disk fails and is mended. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class RecoveringConnectionTest {
    private final SimulatedDisk disk = new SimulatedDisk(1);
    private final SharedStore store =
            SharedStore.open(disk, new StoreOptions(true, false, 1 << 20, 64 << 10, 1 << 20, true, false));
    private Connection connection;

    @BeforeEach
    void createTable() throws SQLException {
        connection = connect();
        Answers.to("create table notes (id integer primary key, body text)", connection);
    }

    @AfterEach
    void checkAndClose() {
        assertThat(store.verify(finding -> {})).isZero();
        store.close();
        assertThat(disk.openFileCount()).isZero();
        assertThat(disk.openMappingCount()).isZero();
    }

    private Connection connect() throws SQLException {
        return new SengiConnection(store.borrow(), ConnectionOptions.parse("jdbc:sengi:test", null));
    }

    private void halt() {
        disk.failSyncAt(1);
        fails(SqlState.IO_ERROR, () -> Answers.to("insert into notes values (-1)", connection));
    }

    private List<String> ids() throws SQLException {
        return Answers.to("select id from notes where id > 0 order by id", connection);
    }

    @Test
    void aFullDiskLeavesTheConnectionValidAndItWritesOnceThereIsRoom() throws SQLException {
        disk.setCapacity(disk.usedBytes());
        String many = "insert into notes select g, repeat('x', 200) from generate_series(1, 2000) g";
        fails(SqlState.DISK_FULL, () -> Answers.to(many, connection));
        assertThat(connection.isValid(0)).isTrue();
        assertThat(ids()).containsExactly("no rows");
        disk.clearFaults();
        assertThat(Answers.to(many, connection)).containsExactly("2000 changed");
    }

    @Test
    void aConnectionIsInvalidUntilRecoveryIsPossibleAndThenKeepsItsStatementsAndSettings() throws SQLException {
        Answers.to("set lock_timeout = 1234", connection);
        List<String> setting = Answers.to("show lock_timeout", connection);
        PreparedStatement insert = connection.prepareStatement("insert into notes values (?)");
        insert.setInt(1, 1);
        insert.execute();
        halt();
        disk.setCapacity(0);
        assertThat(connection.isValid(0)).isFalse();
        assertThat(ids()).containsExactly("| 1");

        disk.clearFaults();
        while (!connection.isValid(0)) LockSupport.parkNanos(10_000_000);
        insert.setInt(1, 2);
        insert.execute();
        assertThat(ids()).containsExactly("| 1", "| 2");
        assertThat(Answers.to("show lock_timeout", connection)).isEqualTo(setting);
    }

    @Test
    void aTransactionThatRecoveryLostNeitherGoesOnNorCommits() throws SQLException {
        Connection writing = connect();
        Connection committing = connect();
        writing.setAutoCommit(false);
        committing.setAutoCommit(false);
        Answers.to("insert into notes values (1)", writing);
        Answers.to("insert into notes values (2)", committing);
        halt();
        assertThat(connection.isValid(0)).isTrue();

        assertThat(writing.isValid(0)).isFalse();
        fails(SqlState.IO_ERROR, () -> Answers.to("insert into notes values (3)", writing));
        fails(SqlState.IN_FAILED_SQL_TRANSACTION, () -> Answers.to("insert into notes values (4)", writing));
        fails(SqlState.IN_FAILED_SQL_TRANSACTION, writing::commit);
        fails(SqlState.IO_ERROR, committing::commit);

        assertThat(writing.isValid(0)).isTrue();
        Answers.to("insert into notes values (5)", writing);
        writing.commit();
        assertThat(ids()).containsExactly("| 5");
    }
}
