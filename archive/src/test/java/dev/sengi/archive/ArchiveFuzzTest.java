package dev.sengi.archive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.archive.format.ArchiveReader;
import dev.sengi.archive.restore.ArchiveCheck;
import dev.sengi.archive.restore.Reach;
import dev.sengi.archive.restore.Restore;
import dev.sengi.archive.restore.Survey;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Store;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

/** Changes one object at a time. Give {@code -Dsengi.seed} and {@code -Dsengi.cases} for other and more cases. */
class ArchiveFuzzTest extends ArchiveCase {
    private static final long SEED = Long.getLong("sengi.seed", 1);
    private static final int CASES = Integer.getInteger("sengi.cases", 80);
    private static final int ROWS = 60;
    private static final long[] EXTREMES = {0, 1, -1, Integer.MAX_VALUE, 1L << 40, Long.MAX_VALUE, Long.MIN_VALUE};

    private interface Case {
        void run(String name, byte[] bytes, SplittableRandom random) throws IOException;
    }

    private void forEachCase(Case each) throws IOException {
        try (Store store = withTable(writer(new SimulatedDisk(1)))) {
            for (int n = 0; n < ROWS; n += 20) {
                insert(store, n + 1, n + 20);
                ship();
            }
        }
        List<String> names = new ArrayList<>(archive.list("timelines/", ""));
        names.addAll(archive.list("000001/", ""));
        for (long seed = SEED; seed < SEED + CASES; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            String name = names.get(random.nextInt(names.size()));
            byte[] sound = Files.readAllBytes(file(name));
            try {
                each.run(name, sound.clone(), random);
            } catch (RuntimeException | Error e) {
                throw new AssertionError("seed " + seed + ", in " + name, e);
            }
            Files.write(file(name), sound);
        }
    }

    private Path file(String name) {
        return temporary.resolve("archive").resolve(name);
    }

    private static byte[] changed(byte[] bytes, SplittableRandom random) {
        switch (random.nextInt(5)) {
            case 0 -> {
                return Arrays.copyOf(
                        bytes,
                        random.nextBoolean() ? random.nextInt(bytes.length) : bytes.length + 1 + random.nextInt(9));
            }
            case 1 -> {
                int at = 15 + 8 * random.nextInt(bytes[10]);
                long old = ByteBuffer.wrap(bytes).getLong(at);
                long other = random.nextBoolean()
                        ? EXTREMES[random.nextInt(EXTREMES.length)]
                        : old + random.nextInt(-30, 30);
                ByteBuffer.wrap(bytes).putLong(at, other == old ? old + 1 : other);
            }
            case 2 -> bytes[random.nextInt(15)] ^= (byte) (1 << random.nextInt(8));
            default -> bytes[random.nextInt(bytes.length)] ^= (byte) random.nextInt(1, 256);
        }
        return bytes;
    }

    private List<String> problems() throws IOException {
        List<String> problems = new ArrayList<>();
        ArchiveReader reader = new ArchiveReader(archive);
        Survey survey = Survey.of(reader, damaged -> problems.add(damaged.getMessage()));
        Reach.spans(reader, survey, new ArchiveCheck(reader, problems::add, read -> {}).run(survey));
        return problems;
    }

    /** -1 if the restore, or verifying its result, refuses. Any other failure is a fault. */
    private long rowsOrRefusal() {
        SimulatedDisk target = new SimulatedDisk(0);
        try {
            new Restore(archive, small(false), (done, total) -> {}).into(target, null, 0);
            try (Store store = SharedStore.open(target, small(false))) {
                return store.verify(finding -> {}) > 0 ? -1 : rows(store);
            }
        } catch (SengiException refused) {
            return -1;
        }
    }

    @Test
    void damageIsFoundByTheCheckAndNeverRestored() throws IOException {
        forEachCase((name, bytes, random) -> {
            Files.write(file(name), changed(bytes, random));
            assertThat(problems()).anyMatch(problem -> problem.contains(name));
            assertThat(rowsOrRefusal()).isIn(-1L, (long) ROWS);
        });
    }

    @Test
    void nonsenseUnderARightChecksumIsRefusedOrHarmless() throws IOException {
        forEachCase((name, sound, random) -> {
            byte[] bytes = changed(sound, random);
            if (bytes.length >= Integer.BYTES) {
                CRC32C crc = new CRC32C();
                crc.update(name.getBytes(StandardCharsets.UTF_8));
                crc.update(bytes, 0, bytes.length - Integer.BYTES);
                ByteBuffer.wrap(bytes).putInt(bytes.length - Integer.BYTES, (int) crc.getValue());
            }
            Files.write(file(name), bytes);
            try {
                problems();
            } catch (SengiException newerFormat) {
                assertThat(newerFormat).hasMessageContaining("newer Sengi");
            }
            long rows = rowsOrRefusal();
            // The checkpoint's state has no checksum but the manifest's.
            if (!name.contains("/bases/")) assertThat(rows).isIn(-1L, (long) ROWS);
        });
    }
}
