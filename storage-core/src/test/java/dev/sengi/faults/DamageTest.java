package dev.sengi.faults;

import static dev.sengi.disk.Mapping.BLOCK_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.Scrub;
import dev.sengi.disk.Disk;
import dev.sengi.disk.DiskFile;
import dev.sengi.engine.Engine;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.heap.HeapPage;
import dev.sengi.heap.Tuple;
import dev.sengi.page.PageHeader;
import dev.sengi.recovery.ControlFile;
import dev.sengi.schema.Isolation;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.spi.Finding;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Timeout(120)
class DamageTest {
    private static final int ACCOUNTS = 600;
    private static final SimulatedDisk WHOLE = new SimulatedDisk(1);

    enum Harm {
        FLIPPED_BIT,
        ZEROED_PAGE,
        SWAPPED_PAGES,
        CUT_AT_A_PAGE,
        CUT_WITHIN_A_PAGE,
        MISSING_FILE;

        void strike(SimulatedDisk disk, String file, int page, Random random) throws IOException {
            long start = (long) page * BLOCK_BYTES;
            switch (this) {
                case FLIPPED_BIT -> disk.flipBit(file, start + random.nextInt(BLOCK_BYTES), random.nextInt(8));
                case ZEROED_PAGE -> disk.zeroBlock(file, page);
                case SWAPPED_PAGES -> disk.swapBlocks(file, page, page == 0 ? 1 : page - 1);
                case CUT_AT_A_PAGE -> disk.truncate(file, start);
                case CUT_WITHIN_A_PAGE -> disk.truncate(file, start + 1 + random.nextInt(BLOCK_BYTES - 1));
                case MISSING_FILE -> disk.remove(file);
            }
        }
    }

    private final SimulatedDisk disk = WHOLE.copy();
    private final Random random = new Random(1);

    @BeforeAll
    static void createBank() {
        Bank.create(WHOLE, ACCOUNTS);
    }

    private static int pagesOf(Disk disk, String name) throws IOException {
        try (DiskFile file = disk.open(name)) {
            return (int) (file.length() / BLOCK_BYTES);
        }
    }

    @ParameterizedTest
    @EnumSource
    void damageToAnyPageOfAnyFileIsNamedAndGivesNoWrongRow(Harm harm) throws IOException {
        for (String file : WHOLE.list()) {
            int pages = PageFile.idOf(file) > 0 ? pagesOf(WHOLE, file) : 0;
            for (int page = 0; page < pages; page++) {
                SimulatedDisk harmed = WHOLE.copy();
                harm.strike(harmed, file, page, random);
                assertDamageIsNamed(harmed, file);
            }
        }
    }

    private static void assertDamageIsNamed(SimulatedDisk harmed, String file) {
        try (Store store = Bank.open(harmed)) {
            assertThat(Bank.findings(store)).extracting(Finding::file).contains(file);
            for (String through : List.of(Bank.TABLE, Bank.BY_ID, Bank.BY_NAME)) {
                try {
                    assertThat(Bank.read(store, through)).hasSize(ACCOUNTS);
                } catch (CorruptionException e) {
                    assertNamesPage(e, file);
                }
            }
        } catch (CorruptionException damagedCatalog) {
            assertNamesPage(damagedCatalog, file);
        }
        assertThat(harmed.openFileCount() + harmed.openMappingCount()).isZero();
    }

    private static void assertNamesPage(Throwable e, String file) {
        assertThat(e).hasMessageContaining(file).hasMessageFindingMatch("(?i)page [0-9]+");
    }

    @ParameterizedTest
    @EnumSource
    void aDamagedIndexLeavesTheRestUsableAndReindexMendsIt(Harm harm) throws IOException {
        String file = Bank.fileOf(disk, Bank.BY_NAME);
        harm.strike(disk, file, 0, random);
        try (Store store = Bank.open(disk);
                Session session = store.openSession()) {
            assertNamesPage(assertThrows(CorruptionException.class, () -> Bank.read(store, Bank.BY_NAME)), file);
            assertThat(Bank.read(store, Bank.BY_ID)).hasSize(ACCOUNTS);
            session.begin(Isolation.READ_COMMITTED, false);
            session.schema().reindexIndex(Bank.BY_NAME);
            session.commit();
            Bank.insert(store, ACCOUNTS, 1);
        }
        assertThat(Bank.audit(disk)).hasSize(ACCOUNTS + 1);
    }

    @Test
    void damageDoneWhileOpenIsNoticedByTheScrub() throws IOException {
        String file = Bank.fileOf(disk, Bank.TABLE);
        try (Store store = Bank.open(disk)) {
            Bank.audit(store);
            disk.flipBit(file, BLOCK_BYTES - 20, 0);
            List<CorruptionException> found = new ArrayList<>();
            assertThat(new Scrub(((Engine) store)
                                    .withBackend(work -> work.internals().files()))
                            .step(Integer.MAX_VALUE, found::add))
                    .isFalse();
            assertThat(found).hasSize(1);
            assertNamesPage(found.get(0), file);
            assertNamesPage(assertThrows(CorruptionException.class, () -> Bank.read(store, Bank.TABLE)), file);
        }
    }

    @Test
    void aPageLostWhileOpenIsNoticedAtOnceAndNotTakenForEmpty() throws IOException {
        String file = Bank.fileOf(disk, Bank.TABLE);
        try (Store store = Bank.open(disk)) {
            Bank.audit(store);
            disk.zeroBlock(file, 1);
            assertNamesPage(assertThrows(CorruptionException.class, () -> Bank.read(store, Bank.TABLE)), file);
        }
    }

    @Test
    void nonsenseUnderARightChecksumIsAnErrorOfSengisOwn() throws IOException {
        String name = forgeFirstPage(page -> {
            page[HeapPage.HEADER_BYTES] = (byte) 0xFF; // The first tuple now lies beyond the page.
        });
        try (Store store = Bank.open(disk)) {
            assertThatThrownBy(() -> Bank.read(store, Bank.TABLE))
                    .isInstanceOf(SengiException.class)
                    .hasMessageContaining("verify");
            assertThat(Bank.findings(store)).extracting(Finding::file).contains(name);
        }
    }

    @Test
    void aValueOfAnotherTypeUnderARightChecksumIsNeverReturned() throws IOException {
        String name = forgeFirstPage(page -> {
            int firstTag = new HeapPage(ByteBuffer.wrap(page)).offset(0) + Tuple.HEADER_BYTES + 1;
            page[firstTag] = (byte) (0x50 | (page[firstTag] & 0x0F)); // The id is now a timestamp.
        });
        try (Store store = Bank.open(disk)) {
            assertThatThrownBy(() -> Bank.read(store, Bank.TABLE))
                    .isInstanceOf(CorruptionException.class)
                    .hasMessageContainingAll(name, "wrong type");
        }
    }

    /** Changes the table's first page behind a right checksum, and returns the name of its file. */
    private String forgeFirstPage(Consumer<byte[]> edit) throws IOException {
        String name = Bank.fileOf(disk, Bank.TABLE);
        try (DiskFile file = disk.open(name)) {
            byte[] page = new byte[BLOCK_BYTES];
            file.read(0, page, 0, BLOCK_BYTES);
            edit.accept(page);
            PageHeader.seal(page, PageFile.idOf(name), 0);
            file.write(0, page, 0, BLOCK_BYTES);
        }
        return name;
    }

    /** A crashed database with several segments of commits to redo. */
    private SimulatedDisk crashed() {
        Store store = Bank.open(disk);
        for (int i = 0; i < 30; i++) {
            Bank.insert(store, ACCOUNTS + 10L * i, 10);
        }
        SimulatedDisk crashed = disk.crash();
        Bank.closeFailed(store, disk);
        return crashed;
    }

    @ParameterizedTest
    @EnumSource
    void damageToSyncedLogIsAnErrorAndNotAQuietEnd(Harm harm) throws IOException {
        SimulatedDisk crashed = crashed();
        ControlFile control = ControlFile.read(crashed);
        Segments segments = new Segments(crashed, control.segmentBytes());
        for (int nth = 1; nth <= 3; nth++) {
            String segment = segments.nameAt(control.redoLsn() + (long) nth * control.segmentBytes());
            SimulatedDisk harmed = crashed.copy();
            harm.strike(harmed, segment, nth % 2, random);
            assertThatThrownBy(() -> Bank.open(harmed))
                    .isInstanceOf(CorruptionException.class)
                    .hasMessageFindingMatch("[0-9a-f]+\\.log")
                    .hasMessageFindingMatch("LSN [0-9]+");
        }
        assertThat(Bank.audit(crashed)).hasSize(ACCOUNTS + 300);
    }

    @Test
    void aClosedDatabaseNeedsNoneOfItsLog() throws IOException {
        for (String name : disk.list()) {
            if (Segments.isLogFile(name)) {
                disk.remove(name);
            }
        }
        assertThat(Bank.audit(disk)).hasSize(ACCOUNTS);
    }

    @Test
    void aDamagedOrMissingControlFileIsRefusedWithNothingChanged() throws IOException {
        long length;
        try (DiskFile control = disk.open(ControlFile.NAME)) {
            length = control.length();
        }
        for (long position = 0; position < length; position++) {
            SimulatedDisk flipped = disk.copy();
            flipped.flipBit(ControlFile.NAME, position, random.nextInt(8));
            assertRefused(flipped);
            SimulatedDisk cut = disk.copy();
            cut.truncate(ControlFile.NAME, position);
            assertRefused(cut);
        }
        disk.remove(ControlFile.NAME);
        assertRefused(disk);
    }

    private static void assertRefused(SimulatedDisk harmed) {
        assertThatThrownBy(() -> Bank.open(harmed))
                .isInstanceOf(SengiException.class)
                .hasMessageContaining(ControlFile.NAME);
        assertThat(harmed.operationCount()).isZero();
    }
}
