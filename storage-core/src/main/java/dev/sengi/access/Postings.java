package dev.sengi.access;

import dev.sengi.btree.BTree;
import dev.sengi.btree.TreeScan;
import dev.sengi.page.RowId;
import dev.sengi.spi.ElementTest;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.ElementKeys;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a GIN index lists for some elements, in order of address. A row that a snapshot sees had all its entries
 * before that snapshot began, so lists that are read at different moments agree on it.
 */
@FunctionalInterface
interface Postings {
    /** Further elements are left to the recheck. */
    int MOST_INTERSECTED = 16;

    /** With more alternatives, merging their lists costs more than it saves. */
    int MOST_MERGED = 256;

    /** The first row at or after this one, or {@link RowId#NONE}. The argument never falls from call to call. */
    long from(long rowId);

    /** Null if the index cannot narrow the search. */
    static @Nullable Postings of(CompiledIndex index, List<ElementTest> tests, Runnable checkCancelled) {
        List<Postings> required = new ArrayList<>();
        for (ElementTest test : tests) {
            ElementKeys.Sought sought = index.elements().soughtBy(test);
            Stream<Postings> lists = sought.keys().stream().map(key -> new OfElement(index.tree(), key));
            if (sought.all()) lists.limit(MOST_INTERSECTED).forEach(required::add);
            else if (sought.keys().size() <= MOST_MERGED) required.add(union(lists.toList()));
        }
        return required.isEmpty() ? null : intersection(required, checkCancelled);
    }

    private static Postings union(List<Postings> lists) {
        return rowId -> {
            long first = RowId.NONE;
            for (Postings list : lists) first = Math.min(first, list.from(rowId));
            return first;
        };
    }

    /** Each list leaps to where the last one stopped, so a rare element spares reading a common one. */
    private static Postings intersection(List<Postings> lists, Runnable checkCancelled) {
        return rowId -> {
            long candidate = rowId;
            for (int i = 0, agreed = 0; agreed < lists.size() && candidate != RowId.NONE; i = (i + 1) % lists.size()) {
                checkCancelled.run();
                long next = lists.get(i).from(candidate);
                agreed = next == candidate ? agreed + 1 : 1;
                candidate = next;
            }
            return candidate;
        };
    }

    /** The entries of one element. */
    final class OfElement implements Postings {
        private static final int STEPS_BEFORE_DESCENT = 200;

        private final BTree tree;
        private final byte[] key;
        private @Nullable TreeScan scan;
        private long current = -1;

        OfElement(BTree tree, byte[] key) {
            this.tree = tree;
            this.key = key;
        }

        @Override
        public long from(long rowId) {
            for (int steps = 0; current < rowId; steps++) {
                if (scan == null || steps == STEPS_BEFORE_DESCENT)
                    scan = new TreeScan(tree, ElementKeys.entry(key, rowId), BTree.after(key), false);
                current = scan.getAsLong();
            }
            return current;
        }
    }
}
