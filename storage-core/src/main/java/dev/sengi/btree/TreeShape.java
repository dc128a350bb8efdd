package dev.sengi.btree;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageWriter;
import dev.sengi.page.PageChange;
import dev.sengi.page.PageHeader;
import dev.sengi.page.Rewrite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Splits and merges, which alone change inner pages. Splits run side by side; a merge needs the tree to hold still. */
final class TreeShape {
    /** A page's hint byte is nonzero if it may be free. */
    private static final int MAY_BE_FREE = 1;
    /** Two pages are joined if one is empty, or if together they would leave this much room. */
    private static final int ROOM_AFTER_JOIN = PageHeader.PAGE_BYTES * 3 / 10;

    private final ReadWriteLock shape = new ReentrantReadWriteLock();

    /** While it is held, no other thread splits or merges a page. */
    final Lock lock = shape.writeLock();

    private final PageFile file;

    /** Races only make a free page wait for the next merge or opening. */
    private final AtomicInteger searchFreeFrom = new AtomicInteger(1);

    private boolean unlinkingAllowed = true;

    /** A page, which child of its parent it is, and the lowest separator above it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Place(int number, int level, int parent, int index, byte @Nullable [] upperBound) {}

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Halves(TreePageContent left, byte[] separator, TreePageContent right) {}

    TreeShape(PageFile file) {
        this.file = file;
    }

    int leafOf(byte[] key) {
        return find(key, 0).number;
    }

    int leafBelow(byte @Nullable [] key) {
        Descent descent = new Descent(file);
        do descent.toLeafBelow(key);
        while (!descent.page.isStill(descent.version));
        return descent.page.number();
    }

    /** Makes progress towards room for the entry, without adding it, unless another split gets in the way. */
    void split(byte[] entry, PageWriter writer) {
        shape.readLock().lock();
        try {
            byte[] wanted = entry;
            for (int level = 0; wanted != null; level++) wanted = trySplit(find(wanted, level), wanted, writer);
        } finally {
            shape.readLock().unlock();
        }
    }

    /** Returns the separator for which the parent has no room, or null. */
    private byte @Nullable [] trySplit(Place place, byte[] wanted, PageWriter writer) {
        try (Latches latches = new Latches()) {
            Page page = latches.add(file.latchExclusive(place.number));
            TreePage node = new TreePage(page.bytes());
            if (node.level() != place.level) return null;
            int index = node.countBelow(wanted);
            if (TreeChanges.adding(node, index, wanted, TreePage.NO_PAGE) != null) return null;
            Halves halves = halve(node, index, wanted);
            if (place.number == BTree.ROOT) {
                Page left = latches.add(allocate(writer));
                Page right = latches.add(allocate(writer));
                TreePageContent root = new TreePageContent(node.level() + 1, left.number());
                root.add(halves.separator, right.number());
                writer.perform(
                        page,
                        root.pack(TreePage.NO_PAGE),
                        left,
                        halves.left.pack(right.number()),
                        right,
                        halves.right.pack(TreePage.NO_PAGE));
                latches.noteUsed(left, right);
                return null;
            }
            Page right = latches.add(allocate(writer));
            Page parent = latches.add(file.latchExclusive(place.parent));
            TreePage upper = new TreePage(parent.bytes());
            int position = upper.countUpTo(halves.separator);
            // Another split may have given the page a new parent since it was found.
            boolean isParent = upper.level() == place.level + 1 && upper.child(position) == place.number;
            PageChange link = isParent ? TreeChanges.adding(upper, position, halves.separator, right.number()) : null;
            if (link == null) {
                noteFree(right);
                return isParent ? halves.separator : null;
            }
            writer.perform(
                    parent, link, page, halves.left.pack(right.number()), right, halves.right.pack(node.right()));
            latches.noteUsed(right);
            return null;
        }
    }

    /** At the tree's right edge, ascending keys leave a full page behind; elsewhere the bytes are shared evenly. */
    private static Halves halve(TreePage node, int index, byte[] wanted) {
        int count = node.count();
        int cut = index == count && node.right() == TreePage.NO_PAGE ? count : middle(node);
        if (node.level() == 0) {
            byte[] separator = TreePageContent.separator(node.entry(cut - 1), cut == count ? wanted : node.entry(cut));
            return new Halves(TreePageContent.of(node, 0, cut), separator, TreePageContent.of(node, cut, count));
        }
        cut = Math.min(cut, count - 1);
        return new Halves(TreePageContent.of(node, 0, cut), node.entry(cut), TreePageContent.of(node, cut + 1, count));
    }

    private static int middle(TreePage node) {
        int half = (PageHeader.PAGE_BYTES - TreePage.HEADER_BYTES - node.prefixLength() - node.freeBytes()) / 2;
        int cut = 0;
        for (int bytes = 0; cut < node.count() - 1 && bytes < half; cut++)
            bytes += TreePage.SLOT_BYTES + node.bodyLength(cut);
        return cut;
    }

    /** Sweeps each level from left to right, letting go of the lock between steps. */
    void joinSparsePages(PageWriter writer, Runnable betweenPages) {
        boolean belowRoot = true;
        for (int level = 0; belowRoot; level++) {
            for (byte[] from = new byte[0]; from != null; ) {
                lock.lock();
                try {
                    Place place = find(from, level);
                    byte[] next = boundAbove(place, from);
                    belowRoot = place.number != BTree.ROOT;
                    if (!belowRoot) lowerRoot(writer);
                    if (!belowRoot || !tryJoinWithNext(place, writer)) from = next;
                } finally {
                    lock.unlock();
                }
                betweenPages.run();
            }
        }
    }

    /** Where the page after that one begins, given a key that led to it; null at the tree's end. */
    private byte @Nullable [] boundAbove(Place place, byte[] key) {
        if (place.upperBound != null && Arrays.compareUnsigned(place.upperBound, key) <= 0)
            throw file.damaged(place.parent, "its keys are out of order");
        return place.upperBound;
    }

    /** Vacuum follows the leaves' links with no latch held, and forbids unlinking for that time. */
    void allowUnlinking(boolean allowed) {
        lock.lock();
        try {
            unlinkingAllowed = allowed;
        } finally {
            lock.unlock();
        }
    }

    /** Joins the leaf that covers the key, which was found empty, with a sibling. */
    void unlinkLeafOf(byte[] key, PageWriter writer) {
        lock.lock();
        try {
            Place leaf = find(key, 0);
            if (!unlinkingAllowed || leaf.number == BTree.ROOT || tryJoinWithNext(leaf, writer) || leaf.index == 0)
                return;
            int before = read(leaf.parent, parent -> parent.child(leaf.index - 1));
            tryJoinWithNext(new Place(before, 0, leaf.parent, leaf.index - 1, null), writer);
        } finally {
            lock.unlock();
        }
    }

    private boolean tryJoinWithNext(Place place, PageWriter writer) {
        int next = read(
                place.parent,
                parent -> place.index < parent.count() ? parent.child(place.index + 1) : TreePage.NO_PAGE);
        if (next == TreePage.NO_PAGE || !isWorthJoining(place.number, next)) return false;
        try (Latches latches = new Latches()) {
            Page left = latches.add(file.latchExclusive(place.number));
            Page right = latches.add(file.latchExclusive(next));
            Page parent = latches.add(file.latchExclusive(place.parent));
            TreePage upper = new TreePage(parent.bytes());
            TreePage rest = new TreePage(right.bytes());
            TreePageContent joined = TreePageContent.of(new TreePage(left.bytes()));
            if (place.level > 0) joined.add(upper.entry(place.index), rest.child(0));
            if (!joined.addFrom(rest, 0, rest.count()).fits()) return false;
            TreePageContent above =
                    TreePageContent.of(upper, 0, place.index).addFrom(upper, place.index + 1, upper.count());
            writer.perform(
                    parent, above.pack(upper.right()), left, joined.pack(rest.right()), right, Rewrite.TO_FREE_PAGE);
            noteFree(right);
            return true;
        }
    }

    private boolean isWorthJoining(int left, int right) {
        ToIntFunction<TreePage> used = node -> node.count() == 0 ? 0 : PageHeader.PAGE_BYTES - node.freeBytes();
        int leftBytes = read(left, used);
        int rightBytes = read(right, used);
        return leftBytes == 0 || rightBytes == 0 || leftBytes + rightBytes <= PageHeader.PAGE_BYTES - ROOM_AFTER_JOIN;
    }

    /** Replaces a root that has one child with that child. */
    private void lowerRoot(PageWriter writer) {
        while (true) {
            int only =
                    read(BTree.ROOT, root -> root.level() > 0 && root.count() == 0 ? root.child(0) : TreePage.NO_PAGE);
            if (only == TreePage.NO_PAGE) return;
            try (Latches latches = new Latches()) {
                Page child = latches.add(file.latchExclusive(only));
                Page root = latches.add(file.latchExclusive(BTree.ROOT));
                writer.perform(
                        0,
                        root,
                        TreePageContent.of(new TreePage(child.bytes())).pack(TreePage.NO_PAGE),
                        child,
                        Rewrite.TO_FREE_PAGE);
                noteFree(child);
            }
        }
    }

    /** The page on that level, or the root if it is lower, that covers the key. Unless {@link #lock} is held, it may have been split since. */
    Place find(byte[] key, int level) {
        Place place = new Place(BTree.ROOT, read(BTree.ROOT, TreePage::level), TreePage.NO_PAGE, 0, null);
        while (place.level > level) {
            Page page = file.latchShared(place.number);
            try {
                TreePage node = new TreePage(page.bytes());
                if (place.number == BTree.ROOT && node.level() > place.level)
                    place = new Place(BTree.ROOT, node.level(), TreePage.NO_PAGE, 0, null);
                if (!node.isInTree() || node.level() != place.level)
                    throw file.damaged(place.number, "it is not the index page that its parent points to");
                int index = node.countUpTo(key);
                if (node.child(index) == place.number || node.child(index) == BTree.ROOT)
                    throw file.damaged(place.number, "it points back up the tree");
                place = new Place(
                        node.child(index),
                        place.level - 1,
                        place.number,
                        index,
                        index < node.count() ? node.entry(index) : place.upperBound);
            } finally {
                page.unlatchShared();
            }
        }
        return place;
    }

    private int read(int number, ToIntFunction<TreePage> field) {
        Page page = file.latchShared(number);
        try {
            return field.applyAsInt(new TreePage(page.bytes()));
        } finally {
            page.unlatchShared();
        }
    }

    /** A free page, latched. It stays marked free until it is used, so a crash in between loses nothing. */
    private Page allocate(PageWriter writer) {
        for (int number = searchFreeFrom.get(); number < file.pageCount(); number = searchFreeFrom.get()) {
            if (!searchFreeFrom.compareAndSet(number, number + 1)) continue;
            // Only tried: after redo, pages in the tree are marked too, and we may be holding this one.
            Page page = file.hints(number) == 0 ? null : file.tryLatchExclusive(number);
            if (page == null) continue;
            if (PageHeader.kind(page.bytes()) == PageHeader.FREE) return page;
            file.setHints(number, 0);
            page.unlatchExclusive();
        }
        Page page = file.extend(writer, Rewrite.TO_FREE_PAGE);
        file.setHints(page.number(), MAY_BE_FREE);
        searchFreeFrom.compareAndSet(page.number(), page.number() + 1);
        return page;
    }

    private void noteFree(Page page) {
        file.setHints(page.number(), MAY_BE_FREE);
        searchFreeFrom.accumulateAndGet(page.number(), Math::min);
    }

    /** The exclusive latches of one step. */
    private final class Latches implements AutoCloseable {
        private final List<Page> held = new ArrayList<>();

        Page add(Page page) {
            held.add(page);
            return page;
        }

        void noteUsed(Page... pages) {
            for (Page page : pages) file.setHints(page.number(), 0);
        }

        @Override
        public void close() {
            held.forEach(Page::unlatchExclusive);
        }
    }
}
