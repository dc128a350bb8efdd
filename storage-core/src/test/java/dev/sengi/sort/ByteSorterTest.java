package dev.sengi.sort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.SengiException;
import dev.sengi.error.StorageException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ByteSorterTest {
    @TempDir
    Path directory;

    /** Entries that share prefixes of any length up to {@code maxShared}, begin one another, repeat, and hold zeros. */
    private static List<byte[]> entries(long seed, int count, int maxShared) {
        Random random = new Random(seed);
        byte[] stem = new byte[maxShared + 20];
        random.nextBytes(stem);
        List<byte[]> entries = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            int shared = random.nextInt(4) == 0 ? random.nextInt(maxShared + 1) : maxShared;
            byte[] entry = Arrays.copyOf(stem, shared + random.nextInt(20));
            int values = random.nextBoolean() ? 2 : 256;
            for (int at = shared; at < entry.length; at++) entry[at] = (byte) -random.nextInt(values);
            entries.add(entry);
        }
        return entries;
    }

    private void assertSorts(List<byte[]> entries, long memoryBytes) {
        try (ByteSorter sorter = new ByteSorter(memoryBytes, () -> {}, directory)) {
            for (byte[] entry : entries) {
                byte[] padded = new byte[entry.length + 2];
                System.arraycopy(entry, 0, padded, 1, entry.length);
                sorter.add(padded, 1, entry.length);
            }
            assertThat(sorter.count()).isEqualTo(entries.size());
            entries.sort(Arrays::compareUnsigned);
            for (byte[] expected : entries)
                assertThat(Arrays.equals(sorter.next(), expected)).isTrue();
            assertThat(sorter.next()).isNull();
            assertThat(sorter.next()).isNull();
        }
    }

    @ParameterizedTest(name = "seed {0}: {1} entries sharing {2} bytes in {3} bytes of memory")
    @CsvSource({
        "1, 0, 0, 1000",
        "2, 1, 0, 0",
        "3, 40000, 0, 100000000",
        "4, 40000, 30, 100000000",
        "5, 40000, 30, 1000000",
        "6, 20000, 9, 5000",
        "7, 3000, 1000, 100000000",
        "8, 40, 300000, 100000000",
        "9, 40, 300000, 1000000",
        "10, 200, 65525, 400000"
    })
    void sortsAsTheJdkDoes(long seed, int count, int maxShared, long memoryBytes) {
        assertSorts(entries(seed, count, maxShared), memoryBytes);
    }

    @Test
    void anInterruptIsNeitherFatalNorSwallowed() {
        Thread.currentThread().interrupt();
        try {
            assertSorts(entries(11, 5000, 5), 5000);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }

    @Test
    void aSpillHasNoNameThatAKillCouldLeaveBehind() {
        try (ByteSorter sorter = new ByteSorter(2000, () -> {}, directory)) {
            entries(12, 1000, 5).forEach(entry -> sorter.add(entry, 0, entry.length));
            assertThat(directory).isEmptyDirectory();
        }
    }

    @Test
    void aFailedSpillNamesTheDirectory() {
        try (ByteSorter sorter = new ByteSorter(2000, () -> {}, directory.resolve("gone"))) {
            assertThatThrownBy(() -> entries(13, 1000, 5).forEach(entry -> sorter.add(entry, 0, entry.length)))
                    .isInstanceOf(StorageException.class)
                    .hasMessageContaining("gone");
        }
    }

    @Test
    void aShortageOfHeapFailsTheSortWithItsOwnError() {
        AtomicBoolean heapFull = new AtomicBoolean();
        Runnable check = () -> {
            if (heapFull.get()) throw new OutOfMemoryError();
        };
        try (ByteSorter sorter = new ByteSorter(1 << 24, check)) {
            entries(14, 10_000, 5).forEach(entry -> sorter.add(entry, 0, entry.length));
            heapFull.set(true);
            assertThatThrownBy(sorter::next).isInstanceOf(SengiException.class).hasMessageContaining("heap");
        }
    }

    @Test
    void theSortingItselfCanBeCancelled() {
        AtomicBoolean cancelled = new AtomicBoolean();
        Runnable check = () -> {
            if (cancelled.get()) throw new CancellationException();
        };
        try (ByteSorter sorter = new ByteSorter(1 << 24, check)) {
            entries(14, 10_000, 5).forEach(entry -> sorter.add(entry, 0, entry.length));
            cancelled.set(true);
            assertThatThrownBy(sorter::next).isInstanceOf(CancellationException.class);
        }
    }
}
