package dev.sengi.btree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.buffer.BufferPool;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageFiles;
import dev.sengi.buffer.PageWriter;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.page.RowId;
import dev.sengi.simdisk.SimulatedDisk;
import dev.sengi.txn.Verdict;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import dev.sengi.wal.Log;
import dev.sengi.wal.Segments;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tree alone, with a pool of 24 pages, against a sorted set. */
class BTreeModelTest {
    private static final RowJudge NO_RIVALS = new RowJudge() {
        @Override
        public Verdict judge(long rowId) {
            return new Verdict.Taken(rowId);
        }

        @Override
        public LongPredicate deadRows(boolean thorough) {
            return rowId -> false;
        }
    };

    private final Log log = new Log(new Segments(new SimulatedDisk(0), 1 << 20), 0, 0);
    private final BufferPool pool = new BufferPool(log, 24 * 8192);
    private final PageFile file = new PageFiles(new SimulatedDisk(0), log, pool).create(2);
    private final PageWriter writer = new PageWriter(log, pool);
    private final BTree tree = new BTree(file);
    private final TreeSet<byte[]> model = new TreeSet<>(Arrays::compareUnsigned);

    BTreeModelTest() throws IOException {}

    private static byte[] entry(Object key, long rowId) {
        ByteWriter out = new ByteWriter();
        KeyCodec.encode(SqlTypes.of(Values.typeOf(key)), key, false, false, out);
        out.u48(rowId);
        return out.toArray();
    }

    private static byte[] randomEntry(SplittableRandom random, long rowId) {
        int number = random.nextInt(3000);
        return entry(
                (char) ('a' + number % 4) + "x".repeat(number % 11 == 0 ? 2600 : number % 3 * 150) + number, rowId);
    }

    private Verdict insert(byte[] entry, UniqueCheck check, PageWriter through) {
        return tree.insert(entry, entry.length - RowId.BYTES, check, NO_RIVALS, through);
    }

    private List<Long> scan(byte[] low, byte[] high, boolean backwards) {
        TreeScan scan = new TreeScan(tree, low, high, backwards);
        return LongStream.generate(scan)
                .takeWhile(rowId -> rowId != RowId.NONE)
                .boxed()
                .toList();
    }

    @ParameterizedTest(name = "the others are dead: {0}")
    @ValueSource(booleans = {false, true})
    void aDeferredInsertJudgesAFewOfTheRowsThatShareItsKey(boolean dead) {
        AtomicInteger judged = new AtomicInteger();
        RowJudge counting = new RowJudge() {
            @Override
            public Verdict judge(long rowId) {
                judged.incrementAndGet();
                return dead ? Verdict.FREE : new Verdict.Taken(rowId);
            }

            @Override
            public LongPredicate deadRows(boolean thorough) {
                return rowId -> false;
            }
        };
        TreeBuilder.build(file, () -> null, writer, () -> {});
        int rows = 3000;
        for (int rowId = 0; rowId < rows; rowId++) {
            byte[] entry = entry("shared", rowId);
            tree.insert(entry, entry.length - RowId.BYTES, UniqueCheck.PARTIAL, counting, writer);
        }
        assertThat(scan(new byte[0], null, false)).hasSize(rows);
        assertThat(judged).hasValueLessThan(20 * rows);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void insertsRemovalsAndScansAgreeWithTheModel(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        long rowId = 0;
        for (int i = random.nextInt(1500); i > 0; i--) model.add(randomEntry(random, rowId++));
        TreeBuilder.build(file, new TreeSet<>(model)::pollFirst, writer, () -> {});
        for (int round = 0; round < 8; round++) {
            for (int i = 0; i < 700; i++) {
                byte[] entry = randomEntry(random, rowId++);
                byte[] key = Arrays.copyOf(entry, entry.length - RowId.BYTES);
                boolean taken = !model.subSet(key, BTree.after(key)).isEmpty();
                UniqueCheck check = random.nextBoolean() ? UniqueCheck.YES : UniqueCheck.PARTIAL;
                Verdict verdict = insert(entry, check, writer);
                if (check == UniqueCheck.PARTIAL && verdict instanceof Verdict.Unchecked)
                    verdict = insert(entry, UniqueCheck.EXISTING, writer);
                assertThat(verdict instanceof Verdict.Taken).isEqualTo(taken);
                if (!taken || check == UniqueCheck.PARTIAL) model.add(entry);
            }
            int kept = random.nextInt(1, 20);
            tree.removeAll(row -> row % kept != 0, writer, () -> {});
            model.removeIf(entry -> BTree.rowIdOf(entry) % kept != 0);
            for (int i = 0; i < 20; i++) {
                byte[] low = i == 0 ? new byte[0] : randomEntry(random, 0);
                byte[] high = i == 0 ? new byte[] {-1} : randomEntry(random, 0);
                NavigableSet<byte[]> expected = Arrays.compareUnsigned(low, high) > 0
                        ? new TreeSet<>(model.comparator())
                        : model.subSet(low, true, high, false);
                assertThat(scan(low, high, false))
                        .isEqualTo(expected.stream().map(BTree::rowIdOf).toList());
                assertThat(scan(low, high, true))
                        .isEqualTo(expected.descendingSet().stream()
                                .map(BTree::rowIdOf)
                                .toList());
            }
        }
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2})
    @Timeout(120)
    void splitsAndBatchesSideBySideLoseNothing(long seed) {
        TreeBuilder.format(file, writer);
        List<CompletableFuture<List<byte[]>>> inserters = new ArrayList<>();
        for (int thread = 0; thread < 4; thread++) {
            int own = thread;
            inserters.add(CompletableFuture.supplyAsync(
                    () -> insertSome(new SplittableRandom(10 * seed + own), own), work -> new Thread(work).start()));
        }
        inserters.forEach(inserter -> model.addAll(inserter.join()));
        assertThat(scan(new byte[0], null, false))
                .isEqualTo(model.stream().map(BTree::rowIdOf).toList());
        assertThat(model).allMatch(tree::contains);
    }

    /** Long keys with long separators, so that inner pages split too. */
    private List<byte[]> insertSome(SplittableRandom random, int thread) {
        PageWriter own = new PageWriter(log, pool);
        List<byte[]> inserted = new ArrayList<>();
        while (inserted.size() < 1200) {
            List<NewEntry> batch = new ArrayList<>();
            for (int left = random.nextInt(1, 12); left > 0; left--) {
                long rowId = 4L * inserted.size() + thread;
                byte[] entry = entry(random.nextInt(60) + "x".repeat(700) + rowId, rowId);
                inserted.add(entry);
                batch.add(new NewEntry(entry, Arrays.copyOf(entry, entry.length - RowId.BYTES)));
            }
            assertThat(tree.insertAll(NewEntry.sorted(batch), NO_RIVALS, own, () -> {}))
                    .isTrue();
        }
        return inserted;
    }

    @Test
    void ascendingKeysFillTheirPagesAndEmptiedPagesAreReused() {
        TreeBuilder.format(file, writer);
        for (long key = 0; key < 30_000; key++) insert(entry(key, key), UniqueCheck.YES, writer);
        int pages = file.pageCount();
        assertThat(pages).isLessThan(30_000 * 13 / 8192 + 3);
        tree.removeAll(row -> true, writer, () -> {});
        for (long key = 30_000; key < 60_000; key++) insert(entry(key, key), UniqueCheck.YES, writer);
        assertThat(file.pageCount()).isLessThanOrEqualTo(pages + 1);
    }

    @Test
    void aRecheckFailsIfItsOwnEntryIsMissing() {
        TreeBuilder.format(file, writer);
        assertThatThrownBy(() -> insert(entry(1, 1), UniqueCheck.EXISTING, writer))
                .isInstanceOf(CorruptionException.class)
                .hasMessageContaining("lost the entry");
    }

    @Test
    @Timeout(120)
    void readersMissNothingWhilePagesSplitMergeAndAreReused() throws Exception {
        SplittableRandom random = new SplittableRandom(5);
        for (long rowId = 0; rowId < 200; rowId++) model.add(randomEntry(random, rowId));
        TreeBuilder.build(file, new TreeSet<>(model)::pollFirst, writer, () -> {});
        List<Long> steady = model.stream().map(BTree::rowIdOf).toList();
        CompletableFuture<Void> churn = CompletableFuture.runAsync(() -> {
            for (long rowId = 1000; rowId < 9000; rowId++) {
                insert(randomEntry(random, rowId), UniqueCheck.PARTIAL, writer);
                if (rowId % 800 == 0) tree.removeAll(row -> row >= 1000, writer, () -> {});
            }
        });
        for (boolean backwards = false; !churn.isDone(); backwards = !backwards) {
            List<Long> seen = new ArrayList<>(scan(new byte[0], null, backwards));
            if (backwards) Collections.reverse(seen);
            assertThat(seen.stream().filter(rowId -> rowId < 1000).toList()).isEqualTo(steady);
        }
        churn.get();
    }
}
