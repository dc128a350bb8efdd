package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sengi.archive.follow.Follower;
import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.restore.Reach;
import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.restore.Span;
import dev.sengi.archive.restore.Survey;
import dev.sengi.archive.ship.Pacing;
import dev.sengi.archive.ship.Shipper;
import dev.sengi.archive.store.DirectoryStore;
import dev.sengi.disk.Disk;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.ArchiveOptions;
import dev.sengi.spi.LogSource;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.Result;
import dev.sengi.sql.SqlSession;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Small databases on simulated disks, around one archive in a real directory. */
@Timeout(120)
abstract class ArchiveCase {
    static final Duration GRACE = Duration.ofHours(1);
    static final int SEGMENT_BYTES = 16 << 10;
    private static final Logger LOG = Logger.getLogger("dev.sengi");

    @TempDir
    Path temporary;

    TroubledStore archive;
    volatile Shipper shipper;
    volatile Follower follower;
    Duration patience = Duration.ofSeconds(60);
    final List<String> warnings = new CopyOnWriteArrayList<>();
    private volatile Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private final List<Store> opened = new ArrayList<>();

    private final Clock clock = new Clock() {
        @Override
        public Instant instant() {
            return now;
        }

        @Override
        public ZoneId getZone() {
            return ZoneOffset.UTC;
        }

        @Override
        public Clock withZone(ZoneId zone) {
            throw new UnsupportedOperationException();
        }
    };

    private final Handler listener = new Handler() {
        @Override
        public void publish(LogRecord record) {
            if (record.getLevel().equals(Level.WARNING)) warnings.add(record.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
    };

    @BeforeEach
    void makeArchive() {
        archive = new TroubledStore(new DirectoryStore(temporary.resolve("archive")));
        LOG.addHandler(listener);
        LOG.setUseParentHandlers(false);
    }

    @AfterEach
    void closeAll() {
        archive.release();
        opened.forEach(Store::close);
        LOG.removeHandler(listener);
        LOG.setUseParentHandlers(true);
    }

    Instant now() {
        return now;
    }

    /** Returns the new time. */
    Instant pass(Duration time) {
        now = now.plus(time);
        return now;
    }

    static StoreOptions small(boolean background) {
        return new StoreOptions(true, false, 1 << 20, SEGMENT_BYTES, 128 << 10, true, background);
    }

    Store open(Disk disk, boolean background, UnaryOperator<ArchiveOptions> settings) {
        Pacing usual = Pacing.USUAL;
        Pacing pacing = new Pacing(
                Duration.ofMillis(10), usual.markInterval(), usual.expiryInterval(), GRACE, patience, 64 << 10);
        ArchiveProvider provider = new ArchiveProvider(place -> archive, pacing) {
            @Override
            public Shipper ship(LogSource source, StoreOptions options) {
                shipper = super.ship(source, options);
                return shipper;
            }

            @Override
            public Follower follow(Disk directory, StoreOptions options) {
                follower = super.follow(directory, options);
                return follower;
            }
        };
        Store store = SharedStore.open(
                disk, small(background).withArchive(settings.apply(ArchiveOptions.NONE.withService(provider, clock))));
        opened.add(store);
        return store;
    }

    /** One whose archive moves only when it is told to. */
    Store writer(Disk disk) {
        return open(disk, false, options -> options.withArchive("archive"));
    }

    Store withTable(Store store) {
        run(store, "create table t (n int primary key, filler text)");
        return store;
    }

    void ship() {
        boolean more = true;
        while (more) {
            more = !shipper.shipPiece();
            more |= shipper.tendBases();
            assertThat(shipper.statistics().failure()).isEmpty();
        }
    }

    static void run(Store store, String sql) {
        try (SqlSession session = new SqlSession(store)) {
            session.execute(sql).close();
        }
    }

    /** Rows that do not compress, of about 100 bytes each. */
    static void insert(Store store, int from, int to) {
        run(
                store,
                "insert into t select g, md5(g::text) || md5((-g)::text) from generate_series(" + from + ", " + to
                        + ") g");
    }

    static Object value(Store store, String sql) {
        try (SqlSession session = new SqlSession(store)) {
            return value(session, sql);
        }
    }

    static Object value(SqlSession session, String sql) {
        try (Result result = session.execute(sql)) {
            return result.next()[0];
        }
    }

    static long rows(Store store) {
        return (Long) value(store, "select count(*) from t");
    }

    SimulatedDisk restore(Instant to, int timeline) {
        SimulatedDisk disk = new SimulatedDisk(0);
        new Restore(archive, small(true), (done, total) -> {}).into(disk, to, timeline);
        return disk;
    }

    long restoredRows(Instant to) {
        return rowsOn(restore(to, 0));
    }

    static long rowsOn(Disk disk) {
        try (Store store = SharedStore.open(disk, small(false))) {
            assertThat(store.verify(finding -> {})).isZero();
            return rows(store);
        }
    }

    List<Span> spans() throws IOException {
        ArchiveReader reader = new ArchiveReader(archive);
        return Reach.spans(reader, Survey.of(reader, damaged -> {}), List.of());
    }

    /** The message of the error, which must have that state. */
    static String refusal(String sqlState, ThrowingCallable call) {
        SengiException error = catchThrowableOfType(SengiException.class, call);
        assertThat(error).isNotNull();
        assertThat(error.sqlState()).as(error.getMessage()).isEqualTo(sqlState);
        return error.getMessage();
    }

    static void await(BooleanSupplier condition) {
        while (!condition.getAsBoolean()) {
            assertThat(Thread.currentThread().isInterrupted()).as("timed out").isFalse();
            LockSupport.parkNanos(2_000_000);
        }
    }
}
