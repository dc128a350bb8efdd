package dev.sengi.recovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.wal.DamageException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ControlFileTest {
    private static final ControlFile OLD = new ControlFile(16 << 10, 1, 100, 100, false, new byte[] {1, 2, 3});
    private static final ControlFile NEW = new ControlFile(16 << 10, 2, 200, 300, true, new byte[5000]);

    private SimulatedDisk disk = new SimulatedDisk(1);

    @Test
    void aPowerCutLeavesTheOldFileOrTheNew() throws IOException {
        Set<Long> seen = new HashSet<>();
        for (int seed = 1; seed <= 100; seed++) {
            disk = new SimulatedDisk(seed);
            OLD.write(disk);
            disk.cutPowerAt(1 + seed % 10);
            boolean written = true;
            try {
                NEW.write(disk);
            } catch (IOException powerIsOff) {
                written = false;
            }
            ControlFile read = ControlFile.read(disk.crash());
            assertThat(read)
                    .as("seed %d", seed)
                    .usingRecursiveComparison()
                    .isEqualTo(written || read.clean() ? NEW : OLD);
            seen.add(read.salt());
        }
        assertThat(seen).hasSize(2);
    }

    @Test
    void everyFlippedBitIsRefused() throws IOException {
        OLD.write(disk);
        long bits = 8 * disk.open(ControlFile.NAME).length();
        for (int bit = 0; bit < bits; bit++) {
            SimulatedDisk damaged = disk.copy();
            damaged.flipBit(ControlFile.NAME, bit / 8, bit % 8);
            assertThatThrownBy(() -> ControlFile.read(damaged))
                    .isInstanceOfAny(DamageException.class, NotADatabaseException.class)
                    .hasMessageContaining("control");
        }
    }

    @Test
    void aNewerFormatIsRefusedByName() throws IOException {
        OLD.write(disk);
        disk.flipBit(ControlFile.NAME, 11, 0);
        assertThatThrownBy(() -> ControlFile.read(disk))
                .isInstanceOf(NotADatabaseException.class)
                .hasMessageContaining("format version 3");
    }

    @Test
    void onlyAnEmptyDirectoryMayBecomeADatabase() throws IOException {
        assertThat(ControlFile.find(disk)).isNull();
        disk.openOrCreate("notes.txt").close();
        assertThatThrownBy(() -> ControlFile.find(disk))
                .isInstanceOf(NotADatabaseException.class)
                .hasMessageContaining("notes.txt");
    }
}
