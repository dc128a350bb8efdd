package dev.sengi.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.disk.Disk;
import dev.sengi.disk.Mapping;
import dev.sengi.disk.OverlayDisk;
import dev.sengi.disk.RealDisk;
import dev.sengi.engine.Engine;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.StoreOptions;
import dev.sengi.spi.TableView;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class OpeningTest {
    private static final int ACCOUNTS = 300;
    private static final StoreOptions READ_ONLY =
            new StoreOptions(false, true, 16 * Mapping.BLOCK_BYTES, 16 << 10, 1 << 20, true, false);

    @TempDir
    Path parent;

    private Disk bank(String name) throws IOException {
        Disk disk = RealDisk.open(parent.resolve(name), true);
        Bank.create(disk, ACCOUNTS);
        return disk;
    }

    @Test
    void aSecondOpeningIsRefusedFromAnywhereAndLeavesTheFirstItsLock() throws Exception {
        Disk disk = bank("db");
        Path link = Files.createSymbolicLink(parent.resolve("link"), parent.resolve("db"));
        try (Store store = Bank.open(disk);
                URLClassLoader loader = new URLClassLoader(classPath(), ClassLoader.getPlatformClassLoader())) {
            assertThat(Child.tryToOpen(disk.location())).isEqualTo(SqlState.OBJECT_IN_USE);
            assertThat(Child.tryToOpen(link.toString())).isEqualTo(SqlState.OBJECT_IN_USE);
            assertThat(loader.loadClass(Child.class.getName())
                            .getMethod("tryToOpen", String.class)
                            .invoke(null, disk.location()))
                    .isEqualTo(SqlState.OBJECT_IN_USE);
            store.backup(RealDisk.open(parent.resolve("copy"), true));
            assertThat(Child.outcome(Child.start("open", link))).isEqualTo(SqlState.OBJECT_IN_USE);
            Bank.transfer(store, 0, 1);
        }
        assertThat(Child.outcome(Child.start("open", link))).isEqualTo("opened");
    }

    private static URL[] classPath() throws IOException {
        List<URL> urls = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        return urls.toArray(URL[]::new);
    }

    @Test
    void ofTwentyProcessesCreatingOneDatabaseEachGetsItWholeOrIsTurnedAway() throws Exception {
        Path directory = parent.resolve("new/db");
        List<Process> racers = new ArrayList<>();
        Set<String> winners = new TreeSet<>();
        try {
            for (int i = 0; i < 20; i++) {
                racers.add(Child.start("race", directory, "table_" + i));
            }
            for (Process racer : racers) {
                assertThat(racer.getInputStream().read()).isEqualTo('.');
            }
            for (Process racer : racers) {
                racer.getOutputStream().close();
            }
            for (Process racer : racers) {
                winners.add(Child.outcome(racer));
            }
        } finally {
            racers.forEach(Process::destroyForcibly);
        }
        winners.remove(SqlState.OBJECT_IN_USE);
        try (Store store = Bank.open(RealDisk.open(directory, false));
                Session session = store.openSession()) {
            assertThat(session.tables())
                    .extracting(TableView::name)
                    .isNotEmpty()
                    .containsExactlyInAnyOrderElementsOf(winners);
            assertThat(Bank.findings(store)).isEmpty();
        }
    }

    @Test
    void aReadOnlyOpeningRedoesTheLogOfAReadOnlyDirectoryWithoutChangingIt() throws IOException {
        Path crashed = Files.createDirectory(parent.resolve("crashed"));
        Disk live = bank("db");
        try (Store store = Bank.open(live)) {
            Bank.insert(store, ACCOUNTS, 2000);
            for (String name : live.list()) {
                if (!name.equals(Disk.LOCK_FILE)) {
                    Files.copy(Path.of(live.location(), name), crashed.resolve(name))
                            .toFile()
                            .setReadOnly();
                }
            }
        }
        Map<Path, ByteBuffer> before = contentsOf(crashed);
        crashed.toFile().setReadOnly();
        try (OverlayDisk overlay = OverlayDisk.over(RealDisk.openReadOnly(crashed, true));
                Store store = Engine.open(overlay, READ_ONLY)) {
            assertThat(Bank.audit(store)).hasSize(ACCOUNTS + 2000);
            assertThatThrownBy(() -> Bank.transfer(store, 0, 1))
                    .isInstanceOfSatisfying(
                            SengiException.class,
                            e -> assertThat(e.sqlState()).isEqualTo(SqlState.READ_ONLY_SQL_TRANSACTION));
        } finally {
            crashed.toFile().setWritable(true);
        }
        assertThat(contentsOf(crashed)).isEqualTo(before);
    }

    private static Map<Path, ByteBuffer> contentsOf(Path directory) throws IOException {
        Map<Path, ByteBuffer> contents = new TreeMap<>();
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file : files.toList()) {
                contents.put(file, ByteBuffer.wrap(Files.readAllBytes(file)));
            }
        }
        return contents;
    }

    @Test
    void aFileCutUnderItsMappingIsAnErrorAndNotADeadJvm() throws Exception {
        assertThat(Child.outcome(Child.start("cut", bank("db").location())))
                .isIn(SqlState.IO_ERROR, SqlState.DATA_CORRUPTED);
    }
}
