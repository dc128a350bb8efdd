package dev.sengi.tools.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.codec.ByteReader;
import dev.sengi.disk.Disk;
import dev.sengi.disk.RealDisk;
import dev.sengi.engine.DurableState;
import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.page.LoggedChange;
import dev.sengi.page.PageHeader;
import dev.sengi.page.RecordKind;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.sql.SqlSession;
import dev.sengi.type.Values;
import dev.sengi.wal.LogReader;
import dev.sengi.wal.LogRecord;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Databases written by each format version must open whole. If one does not, the code is wrong, never the files. */
class FormatTest {
    static final Path FORMATS = Path.of("src/test/formats");
    /** Raised when a release stores a new format, and its databases are recorded. */
    private static final int LATEST_RELEASED = 2;

    private static final Path LATEST = FORMATS.resolve(String.valueOf(LATEST_RELEASED));

    @TempDir
    Path temporary;

    static Stream<Path> storedDatabases() {
        return IntStream.rangeClosed(1, LATEST_RELEASED)
                .mapToObj(version -> FORMATS.resolve(String.valueOf(version)))
                .flatMap(folder -> Stream.of(folder.resolve("clean"), folder.resolve("crashed")));
    }

    @ParameterizedTest
    @MethodSource("storedDatabases")
    void everyRowAndRuleIsThere(Path stored) throws IOException {
        try (Store store = Engine.open(copy(stored, temporary.resolve("db")), StoreOptions.DEFAULTS);
                SqlSession session = new SqlSession(store)) {
            assertThat(RecordedContents.of(store)).isEqualTo(Files.readAllLines(stored.resolveSibling("rows.txt")));
            assertThat(findings(store)).isEmpty();
            for (String probe : Files.readAllLines(stored.resolveSibling("probes.txt"))) {
                String[] stateAndSql = probe.split(" ", 2);
                assertThat(sqlStateOf(session, stateAndSql[1])).as(probe).isEqualTo(stateAndSql[0]);
            }
            assertThat(findings(store)).isEmpty();
        }
    }

    @Test
    void theLatestCrashedOneHasEveryKindOfRecordChangeAndImage() throws IOException {
        Disk disk = RealDisk.open(copy(LATEST.resolve("crashed"), temporary.resolve("db")), false);
        ControlFile control = ControlFile.read(disk);
        Set<RecordKind> kinds = new HashSet<>();
        Set<Integer> changes = new HashSet<>();
        Set<Boolean> compressed = new HashSet<>();
        LogReader log = new LogReader(new Segments(disk, control.segmentBytes()), control.salt(), control.redoLsn());
        for (LogRecord record = log.next(); record != null; record = log.next()) {
            kinds.add(RecordKind.of(record));
            ByteReader in = new ByteReader(record.payload());
            while (RecordKind.of(record) == RecordKind.PAGES && in.hasRemaining()) {
                LoggedChange logged = LoggedChange.read(in, DurableState.CHANGES);
                changes.add(logged.change().code());
                if (logged.image() != null) compressed.add(logged.image().pieces() == 0);
            }
        }
        assertThat(control.clean()).isFalse();
        assertThat(kinds)
                .containsExactlyInAnyOrderElementsOf(EnumSet.complementOf(
                        EnumSet.of(RecordKind.IDENTITY, RecordKind.UNTIMED_COMMIT, RecordKind.CHECKPOINT)));
        assertThat(changes).containsExactlyInAnyOrder(1, 2, 3, 4, 5, 6, 7, 8, 9, 10);
        assertThat(compressed).containsExactlyInAnyOrder(true, false);
    }

    @Test
    void theLatestCleanOneHasEveryKindOfPageAndColumn() throws IOException {
        Path copy = copy(LATEST.resolve("clean"), temporary.resolve("db"));
        assertThat(ControlFile.read(RealDisk.open(copy, false)).clean()).isTrue();
        Set<Integer> pageKinds = new HashSet<>();
        for (Path file : filesIn(copy)) {
            byte[] bytes = file.toString().endsWith(".pages") ? Files.readAllBytes(file) : new byte[0];
            for (int at = 0; at < bytes.length; at += PageHeader.PAGE_BYTES)
                pageKinds.add(PageHeader.kind(ByteBuffer.wrap(bytes).slice(at, PageHeader.PAGE_BYTES)));
        }
        assertThat(pageKinds).containsExactlyInAnyOrder(PageHeader.FREE, PageHeader.HEAP, PageHeader.BTREE);
        try (Store store = Engine.open(copy, StoreOptions.DEFAULTS);
                Session session = store.openSession()) {
            assertThat(session.findTable("every_type").columns())
                    .extracting(column -> column.type().kind())
                    .containsAll(Stream.of(DataType.Kind.values())
                            .filter(FormatTest::isColumnType)
                            .toList())
                    .contains(DataType.Kind.ENUM, DataType.Kind.ARRAY);
        }
    }

    /** An enum and an array fail this too, for want of their labels and their element type. */
    private static boolean isColumnType(DataType.Kind kind) {
        try {
            Values.checkColumnType(DataType.of(kind));
            return true;
        } catch (SengiException refused) {
            return false;
        }
    }

    static Path copy(Path from, Path to) throws IOException {
        Files.createDirectory(to);
        for (Path file : filesIn(from)) Files.copy(file, to.resolve(file.getFileName()));
        return to;
    }

    private static List<Path> filesIn(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.toList();
        }
    }

    private static List<Finding> findings(Store store) {
        List<Finding> findings = new ArrayList<>();
        store.verify(findings::add);
        return findings;
    }

    private static String sqlStateOf(SqlSession session, String sql) {
        try {
            session.execute(sql).close();
            return "00000";
        } catch (SengiException e) {
            return e.sqlState();
        }
    }
}
