package dev.sengi.sort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sengi.error.StorageException;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TempSpaceTest {
    private static final long SEED = Long.getLong("sengi.seed", 5);

    @TempDir
    Path directory;

    @Test
    void spacesThatShareFilesKeepTheirOwnBytes() {
        Random random = new Random(SEED);
        Map<TempSpace, byte[]> written = new LinkedHashMap<>();
        for (int step = 0; step < 400; step++) {
            if (written.size() < 30) written.put(new TempSpace(directory), new byte[0]);
            TempSpace space = List.copyOf(written.keySet()).get(random.nextInt(written.size()));
            byte[] old = written.get(space);
            byte[] more = new byte[random.nextInt(90_000)];
            random.nextBytes(more);
            space.append(more, 0, more.length);
            byte[] all = ByteBuffer.allocate(old.length + more.length)
                    .put(old)
                    .put(more)
                    .array();
            written.put(space, all);
            int from = random.nextInt(all.length + 1);
            byte[] read = new byte[all.length - from];
            space.read(from, read, 0, read.length);
            assertThat(Arrays.mismatch(read, 0, read.length, all, from, all.length))
                    .as("seed %d", SEED)
                    .isEqualTo(-1);
            if (random.nextInt(5) == 0) {
                space.close();
                written.remove(space);
            }
        }
        written.keySet().forEach(TempSpace::close);
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void manySpacesTakeFewDescriptorsAndGiveAllBack() {
        assumeTrue(Files.isDirectory(Path.of("/proc/self/fd")));
        List<TempSpace> spaces =
                Stream.generate(() -> new TempSpace(directory)).limit(200).toList();
        spaces.forEach(space -> space.append(new byte[10], 0, 10));
        assertThat(descriptors()).isBetween(1, SharedTempFile.MOST_OPEN);
        spaces.forEach(TempSpace::close);
        assertThat(descriptors()).isZero();
    }

    private int descriptors() {
        int count = 0;
        for (File link : new File("/proc/self/fd").listFiles()) {
            try {
                if (Files.readSymbolicLink(link.toPath()).startsWith(directory.toRealPath())) count++;
            } catch (IOException ignored) {
                // It was closed since the listing.
            }
        }
        return count;
    }

    @Test
    void aFailureDoesNotOutlastItsCause() throws IOException {
        Path late = directory.resolve("late");
        try (TempSpace space = new TempSpace(late)) {
            assertThatThrownBy(() -> space.append(new byte[1], 0, 1))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("java.io.tmpdir");
        }
        Files.createDirectory(late);
        try (TempSpace space = new TempSpace(late)) {
            space.append(new byte[1], 0, 1);
            assertThat(space.length()).isOne();
        }
    }
}
