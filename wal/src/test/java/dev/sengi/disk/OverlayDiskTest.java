package dev.sengi.disk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverlayDiskTest {
    @TempDir
    Path directory;

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void behavesAsAnArrayAndLeavesTheBaseAlone(long seed) throws IOException {
        Random random = new Random(seed);
        byte[] original = new byte[6 * BLOCK_BYTES + 100];
        random.nextBytes(original);
        Files.write(directory.resolve("a"), original);
        byte[] model = original.clone();
        try (OverlayDisk disk = OverlayDisk.over(RealDisk.open(directory, false))) {
            for (int step = 0; step < 40; step++) {
                try (DiskFile file = disk.open("a")) {
                    int position = random.nextInt(8 * BLOCK_BYTES);
                    if (random.nextInt(4) == 0) {
                        file.setLength(position);
                        model = Arrays.copyOf(model, position);
                    } else {
                        byte[] bytes = new byte[1 + random.nextInt(2 * BLOCK_BYTES)];
                        random.nextBytes(bytes);
                        file.write(position, bytes, 0, bytes.length);
                        model = Arrays.copyOf(model, Math.max(model.length, position + bytes.length));
                        System.arraycopy(bytes, 0, model, position, bytes.length);
                    }
                    assertHolds(file, model);
                }
            }
        }
        assertThat(directory.resolve("a")).hasBinaryContent(original);
    }

    private static void assertHolds(DiskFile file, byte[] model) throws IOException {
        byte[] read = new byte[model.length + 10];
        assertThat(file.read(0, read, 0, read.length)).isEqualTo(model.length);
        assertThat(Arrays.mismatch(read, model)).isEqualTo(model.length);
        int mapped = model.length / BLOCK_BYTES * BLOCK_BYTES;
        try (Mapping mapping = file.map(0, mapped)) {
            for (int position = 0; position < mapped; position += BLOCK_BYTES) {
                assertThat(mapping.block(position)).isEqualTo(ByteBuffer.wrap(model, position, BLOCK_BYTES));
            }
        }
    }

    @Test
    void namesChangeInTheOverlayAlone() throws IOException {
        Files.write(directory.resolve("a"), new byte[] {1});
        Files.write(directory.resolve("b"), new byte[] {2, 2});
        Files.write(directory.resolve("c"), new byte[] {3});
        Disk base = RealDisk.openReadOnly(directory, false);
        try (OverlayDisk disk = OverlayDisk.over(base)) {
            disk.rename("a", "b");
            disk.delete("c");
            assertThatThrownBy(() -> disk.open("a")).isInstanceOf(NoSuchFileException.class);
            assertHolds(disk.open("b"), new byte[] {1});
            assertHolds(disk.openOrCreate("c"), new byte[0]);
            assertThat(disk.list()).containsExactly("b", "c");
            assertThat(disk.scratchDirectory()).isNull();
        }
        assertThat(base.list()).containsExactlyInAnyOrder("a", "b", "c");
    }

    @Test
    void aWriteShowsThroughAnOlderMappingAndIsDeletedOnClose() throws IOException {
        Files.write(directory.resolve("a"), new byte[2 * BLOCK_BYTES]);
        OverlayDisk disk = OverlayDisk.over(RealDisk.openReadOnly(directory, false));
        try (disk;
                DiskFile file = disk.open("a");
                Mapping mapping = file.map(0, 2 * BLOCK_BYTES)) {
            assertThat(mapping.block(0).get(5)).isZero();
            file.write(5, new byte[] {9}, 0, 1);
            assertThat(mapping.block(0).get(5)).isEqualTo((byte) 9);
            assertThat(disk.scratchDirectory()).isDirectory();
        }
        assertThat(disk.scratchDirectory()).doesNotExist();
    }

    @Test
    void theLockIsThatOfTheBase() throws IOException {
        Disk base = RealDisk.open(directory, false);
        Closeable lock = base.lock();
        try (lock;
                OverlayDisk disk = OverlayDisk.over(base)) {
            assertThatThrownBy(disk::lock).isInstanceOf(DirectoryInUseException.class);
        }
    }
}
