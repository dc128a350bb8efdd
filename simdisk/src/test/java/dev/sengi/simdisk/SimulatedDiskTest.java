package dev.sengi.simdisk;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;
import static dev.sengi.simdisk.SimulatedDisk.SECTOR_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.disk.DirectoryInUseException;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.disk.Mapping;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SimulatedDiskTest {
    private final SimulatedDisk disk = new SimulatedDisk(1);
    private DiskFile file;

    @BeforeEach
    void startWithOneDurableFile() throws IOException {
        file = disk.openOrCreate("a");
        fill(file, 0, 1);
        fill(file, 1, 1);
        file.sync();
        disk.syncDirectory();
    }

    private static void fill(DiskFile file, int sector, int value) throws IOException {
        byte[] bytes = new byte[SECTOR_BYTES];
        Arrays.fill(bytes, (byte) value);
        file.write((long) sector * SECTOR_BYTES, bytes, 0, SECTOR_BYTES);
    }

    /** Each file's name, and a digit for each of its sectors. */
    private static String picture(Disk disk) throws IOException {
        List<String> files = new ArrayList<>();
        for (String name : disk.list()) {
            StringBuilder text = new StringBuilder(name + "=");
            try (DiskFile file = disk.open(name)) {
                byte[] sector = new byte[SECTOR_BYTES];
                for (long at = 0; file.read(at, sector, 0, SECTOR_BYTES) > 0; at += SECTOR_BYTES) {
                    assertThat(sector[SECTOR_BYTES - 1]).isEqualTo(sector[0]);
                    text.append(sector[0]);
                }
            }
            files.add(text.toString());
        }
        return String.join(" ", files);
    }

    private static Set<String> outcomes(SimulatedDisk disk) throws IOException {
        Set<String> seen = new TreeSet<>();
        for (int i = 0; i < 500; i++) {
            seen.add(picture(disk.crash()));
        }
        return seen;
    }

    @Test
    void eachUnsyncedSectorSurvivesInAnyVersion() throws IOException {
        fill(file, 0, 2);
        fill(file, 0, 3);
        fill(file, 1, 2);
        assertThat(outcomes(disk)).containsExactly("a=11", "a=12", "a=21", "a=22", "a=31", "a=32");
        assertThatThrownBy(file::length).hasMessageContaining("lost power");
        assertThatThrownBy(disk::list).isInstanceOf(IOException.class);
    }

    @Test
    void aLengthSurvivesApartFromItsData() throws IOException {
        fill(file, 2, 2);
        assertThat(outcomes(disk)).containsExactly("a=11", "a=110", "a=112");
    }

    @Test
    void aCutMayBeLostAndWhatWasCutDoesNotReturnOnceItIsSynced() throws IOException {
        file.setLength(SECTOR_BYTES);
        assertThat(outcomes(disk.copy())).containsExactly("a=1", "a=11");
        file.setLength(2 * SECTOR_BYTES);
        file.sync();
        assertThat(outcomes(disk)).containsExactly("a=10");
    }

    @Test
    void aRenameIsAtomicEvenWhenItsOldNameIsTakenAgain() throws IOException {
        disk.rename("a", "b");
        disk.openOrCreate("a").close();
        assertThat(outcomes(disk)).containsExactly("a= b=11", "a=11", "b=11");
    }

    @Test
    void creationsAndDeletionsNeedADirectorySync() throws IOException {
        disk.openOrCreate("b").sync();
        disk.delete("a");
        assertThat(outcomes(disk.copy())).containsExactly("", "a=11", "a=11 b=", "b=");
        disk.syncDirectory();
        assertThat(outcomes(disk)).containsExactly("b=");
    }

    @Test
    void aKillKeepsEverythingButSyncsNothing() throws IOException {
        fill(file, 0, 2);
        SimulatedDisk next = disk.kill();
        assertThat(picture(next)).isEqualTo("a=21");
        assertThat(outcomes(next)).containsExactly("a=11", "a=21");
    }

    @Test
    void aFailedSyncDropsItsDataUntilItIsWrittenAgain() throws IOException {
        fill(file, 0, 2);
        fill(file, 1, 2);
        disk.failSyncAt(1);
        assertThatThrownBy(file::sync).isInstanceOf(IOException.class);
        assertThat(picture(disk)).isEqualTo("a=22");
        fill(file, 1, 2);
        file.sync();
        assertThat(outcomes(disk)).containsExactly("a=12");
    }

    @Test
    void ignoredSyncsSaveNothing() throws IOException {
        disk.ignoreSyncs(true);
        fill(file, 0, 2);
        file.sync();
        assertThat(outcomes(disk)).containsExactly("a=11", "a=21");
    }

    @Test
    void thePowerGoesAtTheChosenOperation() throws IOException {
        disk.cutPowerAt(2);
        fill(file, 0, 2);
        assertThat(disk.hasPower()).isTrue();
        assertThatThrownBy(file::sync).hasMessageContaining("lost power");
        assertThat(disk.hasPower()).isFalse();
    }

    @Test
    void writesFailOrComeUpShortOnce() throws IOException {
        disk.failWriteAt(1);
        assertThatThrownBy(() -> fill(file, 2, 2)).isInstanceOf(IOException.class);
        assertThat(picture(disk)).isEqualTo("a=11");
        disk.shortenWriteAt(1);
        assertThatThrownBy(() -> fill(file, 2, 2)).isInstanceOf(IOException.class);
        assertThat(file.length()).isStrictlyBetween(2L * SECTOR_BYTES, 3L * SECTOR_BYTES);
        fill(file, 2, 2);
        assertThat(disk.faultCount()).isEqualTo(2);
    }

    @Test
    void aFullDiskTakesOnlyOverwritesUntilThereIsRoom() throws IOException {
        disk.setCapacity(disk.usedBytes());
        fill(file, 0, 2);
        file.setLength(2 * BLOCK_BYTES);
        assertThatThrownBy(() -> fill(file, 16, 2)).hasMessage("No space left on device");
        disk.setCapacity(2 * BLOCK_BYTES);
        fill(file, 16, 2);
        assertThat(disk.usedBytes()).isEqualTo(2 * BLOCK_BYTES);
    }

    @Test
    void mappingsShowWritesAndCatchMisuse() throws IOException {
        assertThatThrownBy(() -> file.map(0, BLOCK_BYTES)).isInstanceOf(IOException.class);
        file.setLength(BLOCK_BYTES);
        Mapping mapping = file.map(0, BLOCK_BYTES);
        fill(file, 0, 5);
        assertThat(mapping.block(0).get(0)).isEqualTo((byte) 5);
        assertThatThrownBy(() -> file.setLength(0)).isInstanceOf(AssertionError.class);
        assertThat(List.of(disk.openFileCount(), disk.openMappingCount())).containsExactly(1, 1);
        mapping.close();
        file.close();
        assertThatThrownBy(() -> mapping.block(0)).isInstanceOf(IllegalStateException.class);
        assertThat(List.of(disk.openFileCount(), disk.openMappingCount())).containsExactly(0, 0);
    }

    @Test
    void damageIsDurable() throws IOException {
        file.setLength(2 * BLOCK_BYTES);
        disk.swapBlocks("a", 0, 1);
        disk.truncate("a", BLOCK_BYTES + SECTOR_BYTES);
        assertThat(outcomes(disk.copy())).containsExactly("a=" + "0".repeat(16) + "1");
        disk.zeroBlock("a", 1);
        disk.flipBit("a", BLOCK_BYTES + 1, 3);
        byte[] read = new byte[3];
        disk.copy().crash().open("a").read(BLOCK_BYTES, read, 0, 3);
        assertThat(read).containsExactly(0, 8, 0);
        disk.remove("a");
        assertThat(outcomes(disk)).containsExactly("");
    }

    @Test
    void theLockEndsWithItsHolderOrItsProcess() throws IOException {
        Closeable first = disk.lock();
        first.close();
        disk.lock();
        first.close();
        assertThatThrownBy(disk::lock).isInstanceOf(DirectoryInUseException.class);
        disk.kill().lock().close();
    }

    @Test
    void aShortageOfDescriptorsSparesOpenFilesAndPasses() throws IOException {
        SimulatedDisk scarce = new SimulatedDisk(1);
        scarce.exhaustDescriptorsAt(2, 5);
        try (DiskFile opened = scarce.openOrCreate("a")) {
            opened.setLength(Mapping.BLOCK_BYTES);
            assertThatThrownBy(() -> scarce.open("a")).hasMessage("Too many open files");
            assertThatThrownBy(() -> scarce.openOrCreate("b")).hasMessage("Too many open files");
            assertThatThrownBy(scarce::list).hasMessage("Too many open files");
            assertThatThrownBy(() -> opened.map(0, Mapping.BLOCK_BYTES)).hasMessage("Too many open files");
            opened.sync();
            assertThatThrownBy(scarce::syncDirectory).hasMessage("Too many open files");
        }
        assertThat(scarce.list()).containsExactly("a");
        assertThat(scarce.faultCount()).isEqualTo(5);
    }

    @Test
    void aCallThatFindsNoHeapDoesNothing() throws IOException {
        SimulatedDisk scarce = new SimulatedDisk(1);
        scarce.exhaustHeapAt(2, 2);
        try (DiskFile opened = scarce.openOrCreate("a")) {
            assertThatThrownBy(() -> opened.write(0, new byte[3], 0, 3)).isInstanceOf(OutOfMemoryError.class);
            assertThatThrownBy(() -> scarce.delete("a")).isInstanceOf(OutOfMemoryError.class);
            assertThat(opened.length()).isZero();
        }
        assertThat(scarce.list()).containsExactly("a");
    }
}
