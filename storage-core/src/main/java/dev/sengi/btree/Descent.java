package dev.sengi.btree;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import org.jspecify.annotations.Nullable;

/** A walk from the root to a leaf that holds no latch. It may be run again. Not thread-safe. */
final class Descent {
    private final PageFile file;

    /** The leaf, whose content is not to be trusted until {@link #version} validates. */
    Page page;

    long version;
    /** Whether the leaf's upper bound starts with the key, so that entries with the key may lie beyond it. */
    boolean keyMaySpill;
    /** The leaf's lower bound, for a walk {@link #toLeafBelow}; null for the leftmost leaf. */
    byte @Nullable [] lowerBound;

    /** The leaf's upper bound, for a walk that {@link #notesUpperBound}; null for the rightmost leaf. */
    byte @Nullable [] upperBound;

    boolean notesUpperBound;

    Descent(PageFile file) {
        this.file = file;
        this.page = file.unlatched(BTree.ROOT);
    }

    /** Finds the first leaf that could hold an entry at or above the key. */
    void toLeafOf(byte[] key) {
        while (!tryDescend(key, false, false)) Thread.onSpinWait();
    }

    /** As {@link #toLeafOf}, noting {@link #keyMaySpill}, and with the leaf latched exclusively. */
    Page latchLeafOf(byte[] key) {
        while (true) {
            if (!tryDescend(key, false, true)) continue;
            // While its version holds, a leaf has been neither split nor merged, so its range is the one that we saw.
            if (page.tryLatchExclusive(version)) return page;
        }
    }

    /** Finds the last leaf that could hold an entry below the key, which is null for the end of the tree. */
    void toLeafBelow(byte @Nullable [] key) {
        while (!tryDescend(key, true, false)) Thread.onSpinWait();
    }

    /** Moves to another page, which the present one points to. Returns false if the present one has changed. */
    boolean stepTo(int number) {
        if (!page.isStill(version)) return false;
        Page next = file.unlatched(number);
        long nextVersion = next.version();
        if (!page.isStill(version)) return false;
        page = next;
        version = nextVersion;
        return true;
    }

    private boolean tryDescend(byte @Nullable [] key, boolean below, boolean noteSpill) {
        page = file.unlatched(BTree.ROOT);
        version = page.version();
        keyMaySpill = false;
        lowerBound = null;
        upperBound = null;
        try {
            for (int above = Integer.MAX_VALUE; ; ) {
                TreePage node = new TreePage(page.bytes());
                int level = node.level();
                if (!node.isInTree() || level >= above)
                    return failIfStill("it is not the index page that its parent points to");
                if (level == 0) return true;
                above = level;
                int index = key == null ? node.count() : below ? node.countBelow(key) : node.countUpTo(key);
                if (below && index > 0) lowerBound = node.entry(index - 1);
                if (noteSpill && key != null && index < node.count()) keyMaySpill = node.startsWith(index, key);
                if (notesUpperBound && index < node.count()) upperBound = node.entry(index);
                if (!stepTo(node.child(index))) return false;
                if (level == 1) new TreePage(page.bytes()).prefetch();
            }
        } catch (IndexOutOfBoundsException e) {
            return failIfStill("an offset in it is out of range");
        }
    }

    /** Garbage from a page that has since changed means nothing; from one that has not, it is damage. */
    boolean failIfStill(String finding) {
        if (page.isStill(version)) throw file.damaged(page.number(), finding);
        return false;
    }
}
