package dev.sengi.btree;

import dev.sengi.txn.Verdict;
import java.util.function.LongPredicate;

/** How the tree reaches into the heap. Called with a leaf latched, so it may latch heap pages but must not wait. */
public interface RowJudge {
    Verdict judge(long rowId);

    /**
     * A test for rows that no snapshot can see, now or after any rollback.
     *
     * @param thorough whether to find inserts that were rolled back too, which takes reading every page that has changed
     */
    LongPredicate deadRows(boolean thorough);
}
