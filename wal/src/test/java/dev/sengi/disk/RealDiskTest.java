package dev.sengi.disk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.Closeable;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RealDiskTest {
    @TempDir
    Path directory;

    /** Says whether it got the lock, and maps a file so that any warning of the JVM shows. */
    public static final class Rival {
        private Rival() {}

        public static void main(String[] arguments) throws IOException {
            Path directory = Path.of(arguments[0]);
            Disk disk = arguments[1].equals("read")
                    ? RealDisk.openReadOnly(directory, true)
                    : RealDisk.open(directory, false);
            try {
                disk.lock().close();
                if (arguments[1].equals("write")) {
                    exercise(disk, 1);
                }
                System.out.print("locked");
            } catch (DirectoryInUseException e) {
                System.out.print("refused");
            }
        }
    }

    private String rival(String mode) throws Exception {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process process = new ProcessBuilder(
                        java,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Rival.class.getName(),
                        directory.toString(),
                        mode)
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static void exercise(Disk disk, int value) throws IOException {
        try (DiskFile file = disk.openOrCreate("a")) {
            file.setLength(2 * BLOCK_BYTES);
            try (Mapping mapping = file.map(BLOCK_BYTES, BLOCK_BYTES)) {
                file.write(BLOCK_BYTES, new byte[] {(byte) value}, 0, 1);
                file.sync();
                disk.syncDirectory();
                byte[] read = new byte[1];
                file.read(BLOCK_BYTES, read, 0, 1);
                assertThat(mapping.block(BLOCK_BYTES).get(0)).isEqualTo(read[0]).isEqualTo((byte) value);
            }
        }
    }

    @Test
    void createsMissingDirectoriesOnlyWhenAsked() throws IOException {
        Path nested = directory.resolve("a/b");
        assertThatThrownBy(() -> RealDisk.open(nested, false)).isInstanceOf(NoSuchFileException.class);
        assertThat(RealDisk.open(nested, true).list()).isEmpty();
        Path file = Files.createFile(directory.resolve("file"));
        assertThatThrownBy(() -> RealDisk.open(file, true)).isInstanceOf(NotDirectoryException.class);
    }

    @Test
    void neitherOpeningNorMappingMakesBytes() throws IOException {
        Disk disk = RealDisk.open(directory, false);
        assertThatThrownBy(() -> disk.open("a")).isInstanceOf(NoSuchFileException.class);
        assertThat(disk.list()).isEmpty();
        try (DiskFile file = disk.openOrCreate("a")) {
            assertThatThrownBy(() -> file.map(0, BLOCK_BYTES)).isInstanceOf(IOException.class);
            assertThat(file.length()).isZero();
        }
    }

    @Test
    void anOpenFileFollowsItsRename() throws IOException {
        Disk disk = RealDisk.open(directory, false);
        exercise(disk, 7);
        try (DiskFile file = disk.open("a")) {
            disk.rename("a", "b");
            exercise(disk, 8);
            Mapping mapping = file.map(0, 2 * BLOCK_BYTES);
            assertThat(mapping.block(BLOCK_BYTES).get(0)).isEqualTo((byte) 7);
            mapping.close();
            assertThatThrownBy(() -> mapping.block(0)).isInstanceOf(IllegalStateException.class);
            disk.rename("a", "b");
            assertThatThrownBy(() -> file.map(0, BLOCK_BYTES)).isInstanceOf(NoSuchFileException.class);
        }
    }

    @Test
    void aPendingInterruptFailsNothingAndIsKept() throws IOException {
        Thread.currentThread().interrupt();
        try {
            Disk disk = RealDisk.open(directory.resolve("new"), true);
            disk.lock().close();
            exercise(disk, 1);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void interruptsAtAnyMomentFailNothing() throws Exception {
        Disk disk = RealDisk.open(directory, false);
        FutureTask<Integer> work = new FutureTask<>(() -> {
            for (int i = 0; i < 100; i++) {
                exercise(disk, i);
            }
            return 100;
        });
        Thread worker = new Thread(work);
        worker.start();
        while (!work.isDone()) {
            worker.interrupt();
            LockSupport.parkNanos(20_000);
        }
        assertThat(work.get()).isEqualTo(100);
    }

    @Test
    void rivalsInThisJvmAreRefusedAndLeaveTheLockStanding(@TempDir Path elsewhere) throws Exception {
        Path link = Files.createSymbolicLink(elsewhere.resolve("link"), directory);
        URL classes = RealDisk.class.getProtectionDomain().getCodeSource().getLocation();
        Closeable lock = RealDisk.open(directory, false).lock();
        try (lock;
                URLClassLoader loader = new URLClassLoader(new URL[] {classes}, null)) {
            assertThatThrownBy(() -> RealDisk.open(link, false).lock()).isInstanceOf(DirectoryInUseException.class);
            assertThatThrownBy(() -> RealDisk.openReadOnly(link, true).lock())
                    .isInstanceOf(DirectoryInUseException.class);
            assertThatThrownBy(() -> RealDisk.open(link, false).open(Disk.LOCK_FILE))
                    .isInstanceOf(IOException.class);
            RealDisk.openReadOnly(link, false).lock().close();
            Class<?> twin = loader.loadClass(RealDisk.class.getName());
            Object disk = twin.getMethod("open", Path.class, boolean.class).invoke(null, directory, false);
            assertThatThrownBy(() -> twin.getMethod("lock").invoke(disk))
                    .cause()
                    .hasMessageContaining("already open");
            assertThat(rival("write")).isEqualTo("refused");
        }
        assertThat(rival("write")).isEqualTo("locked");
        Files.delete(link);
    }

    @Test
    void readersShareTheLockUntilTheLastLeaves() throws Exception {
        RealDisk.open(directory, false).lock().close();
        Closeable first = RealDisk.openReadOnly(directory, true).lock();
        Closeable second = RealDisk.openReadOnly(directory, true).lock();
        first.close();
        first.close();
        assertThat(rival("read")).isEqualTo("locked");
        assertThat(rival("write")).isEqualTo("refused");
        second.close();
        RealDisk.open(directory, false).lock().close();
    }

    @Test
    void aReadOnlyDiskChangesNothing() throws IOException {
        Files.write(directory.resolve("a"), new byte[] {1});
        Disk disk = RealDisk.openReadOnly(directory, true);
        disk.lock().close();
        try (DiskFile file = disk.open("a")) {
            assertThatThrownBy(() -> file.write(0, new byte[1], 0, 1)).isInstanceOf(IOException.class);
            assertThatThrownBy(() -> file.setLength(0)).isInstanceOf(IOException.class);
        }
        assertThatThrownBy(() -> disk.open("b")).isInstanceOf(NoSuchFileException.class);
        assertThatThrownBy(() -> disk.openOrCreate("b")).hasMessageContaining("read-only");
        assertThatThrownBy(() -> disk.delete("a")).hasMessageContaining("read-only");
        assertThat(disk.list()).containsExactly("a");
        assertThat(directory.resolve("a")).hasBinaryContent(new byte[] {1});
    }

    @Test
    void closingLeavesNoDescriptorOrMapping() throws IOException {
        Path process = Path.of("/proc/self");
        assumeTrue(Files.isDirectory(process), "only Linux shows them");
        Disk disk = RealDisk.open(directory, false);
        disk.lock().close();
        exercise(disk, 1);
        assertThat(Files.readString(process.resolve("maps"))).doesNotContain(directory.toString());
        try (Stream<Path> descriptors = Files.list(process.resolve("fd"))) {
            for (Path descriptor : descriptors.toList()) {
                assertThat(descriptor.toFile().getCanonicalPath()).doesNotContain(directory.toString());
            }
        }
    }
}
