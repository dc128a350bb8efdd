package dev.sengi.btree;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageWriter;
import dev.sengi.page.PageChange;
import dev.sengi.page.RowId;
import dev.sengi.trace.PausePoint;
import dev.sengi.txn.Verdict;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** One index's tree: inserts, with the unique check, and removal. Thread-safe. */
public final class BTree {
    public static final int ROOT = 0;
    /** Any three entries fit one page, which is what lets every split make progress. */
    public static final int MAX_KEY_BYTES = 2700;

    /** What {@link #onlyRowWith} gives where it takes a {@link TreeScan} to tell. */
    public static final long UNSURE = -1;

    /** So many free duplicates that are not dead are kept by an old snapshot, and then looked at less often. */
    private static final int DUPLICATES_PER_SWEEP = 4;

    private static final int MAX_DUPLICATES_BEFORE_RECHECK = 16;

    /** Far more than rivals can make one insert need. */
    private static final int MAX_SPLITS_PER_INSERT = 100_000;

    final PageFile file;
    final TreeShape shape;

    /** The rightmost leaf while inserts keep landing at its end; else {@link TreePage#NO_PAGE}. */
    private volatile int appendLeaf = TreePage.NO_PAGE;

    public BTree(PageFile file) {
        this.file = file;
        this.shape = new TreeShape(file);
    }

    public PageFile file() {
        return file;
    }

    public static long rowIdOf(byte[] entry) {
        long rowId = 0;
        for (int at = entry.length - RowId.BYTES; at < entry.length; at++)
            rowId = rowId << 8 | Byte.toUnsignedInt(entry[at]);
        return rowId;
    }

    /** The lowest string above all that start with the prefix, or null if there is none. */
    public static byte @Nullable [] after(byte[] prefix) {
        int length = prefix.length;
        while (length > 0 && prefix[length - 1] == -1) length--;
        if (length == 0) return null;
        byte[] bound = Arrays.copyOf(prefix, length);
        bound[length - 1]++;
        return bound;
    }

    /**
     * Checks and inserts as the mode says. The first leaf that could hold the key stays latched from the check until the
     * entry is placed, so two inserters of one key cannot miss each other. An entry that is there already is left alone.
     *
     * @param keyLength how many of the entry's bytes are its key
     * @return the first verdict on another row with the key that is not free
     */
    public Verdict insert(byte[] entry, int keyLength, UniqueCheck check, RowJudge judge, PageWriter writer) {
        byte[] key = check == UniqueCheck.NO ? entry : Arrays.copyOf(entry, keyLength);
        for (int splits = 0; ; splits++) {
            if (splits == MAX_SPLITS_PER_INSERT) throw file.damaged(ROOT, "its pages and their parents do not agree");
            Attempt attempt = new Attempt(entry, key, check, judge, writer);
            if (!attempt.inOneLeaf()) {
                if (check == UniqueCheck.PARTIAL) {
                    insert(entry, keyLength, UniqueCheck.NO, judge, writer);
                    return Verdict.UNCHECKED;
                }
                attempt.acrossLeaves();
            }
            if (!attempt.needsSplit) return attempt.verdict;
            shape.split(entry, writer);
        }
    }

    /**
     * Inserts entries that are in order, with one record for those that share a leaf. It stops, and returns false, at the
     * first whose key is not plainly free.
     */
    public boolean insertAll(List<NewEntry> entries, RowJudge judge, PageWriter writer, Runnable betweenPages) {
        LeafFiller filler = new LeafFiller(file, entries, writer);
        for (int next = 0; next < entries.size(); ) {
            betweenPages.run();
            int end = filler.fillFrom(next);
            if (end == next) {
                NewEntry alone = entries.get(end++);
                UniqueCheck check = alone.isUnique() ? UniqueCheck.YES : UniqueCheck.NO;
                if (!(insert(alone.bytes(), alone.key().length, check, judge, writer) instanceof Verdict.Free))
                    return false;
            }
            next = end;
        }
        return true;
    }

    /** The first verdict that is not free on a row with that key. Inserts nothing. */
    public Verdict probe(byte[] key, RowJudge judge, PageWriter writer) {
        byte[] entry = Arrays.copyOf(key, key.length + RowId.BYTES);
        Arrays.fill(entry, key.length, entry.length, (byte) -1);
        Attempt attempt = new Attempt(entry, key, UniqueCheck.YES, judge, writer);
        attempt.present = true;
        if (!attempt.inOneLeaf()) attempt.acrossLeaves();
        return attempt.verdict;
    }

    /** The row of the one entry with that key; {@link RowId#NONE} if there is none; else {@link #UNSURE}. */
    public long onlyRowWith(byte[] key) {
        Descent descent = new Descent(file);
        descent.toLeafOf(key);
        try {
            TreePage leaf = new TreePage(descent.page.bytes());
            int index = leaf.countBelow(key);
            boolean mayGoOn =
                    index + 1 < leaf.count() ? leaf.startsWith(index + 1, key) : leaf.right() != TreePage.NO_PAGE;
            if (mayGoOn) return UNSURE;
            long rowId = index < leaf.count() && leaf.startsWith(index, key) ? leaf.rowId(index) : RowId.NONE;
            return descent.page.isStill(descent.version) ? rowId : UNSURE;
        } catch (IndexOutOfBoundsException changedOrDamaged) {
            return UNSURE;
        }
    }

    /** Whether that very entry is in the tree. */
    public boolean contains(byte[] entry) {
        return new TreeScan(this, entry, Arrays.copyOf(entry, entry.length + 1), false).getAsLong() != RowId.NONE;
    }

    /** Removes the entries of the rows given, then joins pages that have become sparse. One caller at a time. */
    public void removeAll(LongPredicate rows, PageWriter writer, Runnable betweenPages) {
        shape.allowUnlinking(false);
        try {
            removeFromEachLeaf(rows, writer, betweenPages);
        } finally {
            shape.allowUnlinking(true);
        }
        shape.joinSparsePages(writer, betweenPages);
    }

    /** Removes the entries of the rows given from a range, as {@link TreeScan} takes it, and unlinks the leaves that empty. */
    public void removeBetween(byte[] low, byte @Nullable [] high, LongPredicate rows, PageWriter writer) {
        Descent descent = new Descent(file);
        descent.notesUpperBound = true;
        for (byte[] from = low;
                from != null && (high == null || Arrays.compareUnsigned(from, high) < 0);
                from = descent.upperBound) {
            Page leaf = descent.latchLeafOf(from);
            boolean empty;
            try {
                if (descent.upperBound != null && Arrays.compareUnsigned(descent.upperBound, from) <= 0)
                    throw file.damaged(leaf.number(), "the keys that lead to it are out of order");
                TreePage node = new TreePage(leaf.bytes());
                removeFrom(
                        leaf, node.countBelow(from), high == null ? node.count() : node.countBelow(high), rows, writer);
                empty = new TreePage(leaf.bytes()).count() == 0;
            } finally {
                leaf.unlatchExclusive();
            }
            if (empty) shape.unlinkLeafOf(from, writer);
        }
    }

    /** A split moves entries only to the right, and nothing merges meanwhile, so none is missed. */
    private void removeFromEachLeaf(LongPredicate rows, PageWriter writer, Runnable betweenPages) {
        Page leaf = new Descent(file).latchLeafOf(new byte[0]);
        for (int visited = 1; ; visited++) {
            int right;
            try {
                if (visited > file.pageCount() || !new TreePage(leaf.bytes()).isInTree())
                    throw file.damaged(leaf.number(), "the leaves' links do not form a chain");
                removeFrom(leaf, 0, new TreePage(leaf.bytes()).count(), rows, writer);
                right = new TreePage(leaf.bytes()).right();
            } finally {
                leaf.unlatchExclusive();
            }
            betweenPages.run();
            if (right == TreePage.NO_PAGE) break;
            leaf = file.latchExclusive(right);
        }
    }

    private static boolean removeFrom(Page leaf, int from, int to, LongPredicate rows, PageWriter writer) {
        TreePage node = new TreePage(leaf.bytes());
        BitSet doomed = new BitSet();
        for (int i = from; i < to; i++) {
            if (rows.test(node.rowId(i))) doomed.set(i);
        }
        if (!doomed.isEmpty()) writer.perform(0, leaf, new TreeChanges.Remove(doomed));
        return !doomed.isEmpty();
    }

    /** One try at an insert. After a split it is made again, check and all. */
    private final class Attempt {
        private final byte[] entry;
        private final byte[] key;
        private final UniqueCheck check;
        private final RowJudge judge;
        private final PageWriter writer;
        private Verdict verdict = Verdict.FREE;
        private boolean present;
        private boolean needsSplit;
        private int freeDuplicates;

        Attempt(byte[] entry, byte[] key, UniqueCheck check, RowJudge judge, PageWriter writer) {
            this.entry = entry;
            this.key = key;
            this.check = check;
            this.judge = judge;
            this.writer = writer;
        }

        /** Returns false, having done nothing, if the key's entries may cover several leaves. */
        boolean inOneLeaf() {
            Page leaf = latchAppendLeaf();
            if (leaf == null) {
                Descent descent = new Descent(file);
                leaf = descent.latchLeafOf(key);
                if (descent.keyMaySpill) {
                    leaf.unlatchExclusive();
                    return false;
                }
            }
            try {
                TreePage node = new TreePage(leaf.bytes());
                int index = node.countBelow(key);
                int duplicates = judgeDuplicates(node, index);
                if (!mustInsert(leaf)) return true;

                if (isSweepDue()) removeFrom(leaf, index, index + duplicates, judge.deadRows(true), writer);
                place(leaf, duplicates > 0 ? new TreePage(leaf.bytes()).countBelow(entry) : index);
                return true;
            } finally {
                leaf.unlatchExclusive();
            }
        }

        /** Else a key that is updated, or inserted and rolled back, many times would make each time slower. */
        private boolean isSweepDue() {
            return freeDuplicates > 0
                    && (freeDuplicates < DUPLICATES_PER_SWEEP || freeDuplicates % DUPLICATES_PER_SWEEP == 0);
        }

        void acrossLeaves() {
            judgeAndPlaceAcrossLeaves();
            if (isSweepDue()) removeBetween(key, after(key), judge.deadRows(true), writer);
        }

        /** Under the shape lock no page splits or merges, so others can be found while the first is held. */
        private void judgeAndPlaceAcrossLeaves() {
            shape.lock.lock();
            try {
                int last = shape.leafBelow(after(key));
                int target = shape.leafOf(entry);
                Page first = file.latchExclusive(shape.leafOf(key));
                try {
                    judgeDuplicatesFrom(first, last);
                    if (!mustInsert(first)) return;
                    Page leaf = target == first.number() ? first : file.latchExclusive(target);
                    try {
                        place(leaf, new TreePage(leaf.bytes()).countBelow(entry));
                    } finally {
                        if (leaf != first) leaf.unlatchExclusive();
                    }
                } finally {
                    first.unlatchExclusive();
                }
            } finally {
                shape.lock.unlock();
            }
        }

        private void judgeDuplicatesFrom(Page first, int last) {
            TreePage node = new TreePage(first.bytes());
            judgeDuplicates(node, node.countBelow(key));
            int number = first.number();
            int right = node.right();
            for (int visited = 0; number != last && verdict instanceof Verdict.Free; visited++) {
                if (right == TreePage.NO_PAGE || right == first.number() || visited > file.pageCount())
                    throw file.damaged(number, "the leaves' links do not form a chain");
                number = right;
                Page leaf = file.latchShared(number);
                try {
                    node = new TreePage(leaf.bytes());
                    judgeDuplicates(node, 0);
                    right = node.right();
                } finally {
                    leaf.unlatchShared();
                }
            }
        }

        /** Judges the entries with the key from that index on, until one is not free. Returns how many it has read. */
        private int judgeDuplicates(TreePage node, int from) {
            int index = from;
            for (; verdict instanceof Verdict.Free && index < node.count() && node.startsWith(index, key); index++) {
                long rowId = node.rowId(index);
                if (rowId == rowIdOf(entry)) {
                    present = true;
                } else if (check == UniqueCheck.PARTIAL && freeDuplicates == MAX_DUPLICATES_BEFORE_RECHECK) {
                    verdict = Verdict.UNCHECKED;
                } else {
                    verdict = judge.judge(rowId);
                    if (verdict instanceof Verdict.Free) freeDuplicates++;
                }
            }
            return index - from;
        }

        private boolean mustInsert(Page leaf) {
            if (check == UniqueCheck.EXISTING && !present && verdict instanceof Verdict.Free) {
                throw file.damaged(leaf.number(), "it has lost the entry for row " + RowId.toString(rowIdOf(entry)));
            }
            return !present
                    && (check == UniqueCheck.NO || check == UniqueCheck.PARTIAL || verdict instanceof Verdict.Free);
        }

        private void place(Page leaf, int index) {
            PausePoint.UNIQUE_CHECKED.pass();
            TreePage node = new TreePage(leaf.bytes());
            // The check stopped at its first verdict, which may have come before this very entry.
            if (!(verdict instanceof Verdict.Free) && index < node.count() && node.startsWith(index, entry)) return;
            int appendsTo =
                    index == node.count() && node.right() == TreePage.NO_PAGE ? leaf.number() : TreePage.NO_PAGE;
            if (appendLeaf != appendsTo) appendLeaf = appendsTo;
            PageChange change = TreeChanges.adding(node, index, entry, TreePage.NO_PAGE);
            if (change == null && removeFrom(leaf, 0, node.count(), judge.deadRows(false), writer)) {
                node = new TreePage(leaf.bytes());
                change = TreeChanges.adding(node, node.countBelow(entry), entry, TreePage.NO_PAGE);
            }
            if (change == null) needsSplit = true;
            else writer.perform(0, leaf, change);
        }

        /** Ascending keys skip the descent. Only a key strictly above the leaf's first can have no duplicate further left. */
        private @Nullable Page latchAppendLeaf() {
            int number = appendLeaf;
            if (number == TreePage.NO_PAGE) return null;
            Page leaf = file.latchExclusive(number);
            boolean fits = false;
            try {
                TreePage node = new TreePage(leaf.bytes());
                fits = node.isInTree()
                        && node.level() == 0
                        && node.right() == TreePage.NO_PAGE
                        && node.count() > 0
                        && node.search(key, 0, 1, false) == 1;
                return fits ? leaf : null;
            } finally {
                if (!fits) leaf.unlatchExclusive();
            }
        }
    }
}
