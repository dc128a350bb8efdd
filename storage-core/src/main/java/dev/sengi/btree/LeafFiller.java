package dev.sengi.btree;

import dev.sengi.buffer.Page;
import dev.sengi.buffer.PageFile;
import dev.sengi.buffer.PageWriter;
import dev.sengi.trace.PausePoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Puts a run of sorted entries into one leaf, with one record. It takes only those whose key the leaf lacks and no other
 * leaf can hold, so for them the unique check has nothing to judge.
 */
final class LeafFiller {
    private final Descent descent;
    private final List<NewEntry> entries;
    private final PageWriter writer;
    private final List<TreeChanges.Insert> run = new ArrayList<>();

    LeafFiller(PageFile file, List<NewEntry> entries, PageWriter writer) {
        this.descent = new Descent(file);
        this.entries = entries;
        this.writer = writer;
        descent.notesUpperBound = true;
    }

    /** Returns the first entry that it has left, which is {@code first} if that one needs a check or a split. */
    int fillFrom(int first) {
        Page leaf = descent.latchLeafOf(entries.get(first).key());
        try {
            collect(new TreePage(leaf.bytes()), first);
            if (run.isEmpty()) return first;
            PausePoint.UNIQUE_CHECKED.pass();
            writer.perform(0, leaf, run.size() == 1 ? run.get(0) : new TreeChanges.InsertMany(run));
            return first + run.size();
        } finally {
            leaf.unlatchExclusive();
        }
    }

    private void collect(TreePage node, int first) {
        run.clear();
        int room = node.freeBytes();
        int index = 0;
        for (int i = first; i < entries.size(); i++) {
            NewEntry entry = entries.get(i);
            if (!isBelowBound(entry.key()) || !node.accepts(entry.bytes())) return;
            if (i > first && Arrays.equals(entries.get(i - 1).key(), entry.key())) return;
            room -= TreePage.roomFor(entry.bytes().length - node.prefixLength(), 0);
            if (index < node.count()) index = node.search(entry.key(), index, node.count(), false);
            if (room < 0 || (index < node.count() && node.startsWith(index, entry.key()))) return;
            run.add(new TreeChanges.Insert(index + run.size(), TreePage.NO_PAGE, entry.bytes(), node.prefixLength()));
        }
    }

    /** Whether all that starts with the key is below the leaf's upper bound. */
    private boolean isBelowBound(byte[] key) {
        byte[] bound = descent.upperBound;
        return bound == null
                || Arrays.compareUnsigned(key, 0, key.length, bound, 0, Math.min(key.length, bound.length)) < 0;
    }
}
