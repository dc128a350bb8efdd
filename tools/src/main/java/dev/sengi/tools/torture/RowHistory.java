package dev.sengi.tools.torture;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** The committed versions of one id during a round. Null stands for the row's absence. */
final class RowHistory {
    private final List<@Nullable StampedRow> versions = new ArrayList<>();
    /** Writer n replaced version n with version n + 1. */
    private final List<RecordedTransaction> writers = new ArrayList<>();

    /** Whether replacing the first version with the second matters to some reader. */
    interface Change extends BiPredicate<@Nullable StampedRow, @Nullable StampedRow> {}

    RowHistory(@Nullable StampedRow first) {
        versions.add(first);
    }

    /** To be called in the order of the commits. */
    void add(RecordedTransaction writer, @Nullable StampedRow version) {
        writers.add(writer);
        versions.add(version);
    }

    /** The version after so many of the round's commits. */
    @Nullable
    StampedRow at(int position) {
        return versions.get(writesUpTo(position));
    }

    /** The last to make such a change among the first so many commits. */
    @Nullable
    RecordedTransaction lastUpTo(int position, Change matters) {
        for (int n = writesUpTo(position) - 1; n >= 0; n--) {
            if (matters.test(versions.get(n), versions.get(n + 1))) return writers.get(n);
        }
        return null;
    }

    /** The first to make such a change after so many commits. */
    @Nullable
    RecordedTransaction firstAfter(int position, Change matters) {
        for (int n = writesUpTo(position); n < writers.size(); n++) {
            if (matters.test(versions.get(n), versions.get(n + 1))) return writers.get(n);
        }
        return null;
    }

    private int writesUpTo(int position) {
        int low = 0;
        int high = writers.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (writers.get(middle).position <= position) low = middle + 1;
            else high = middle;
        }
        return low;
    }
}
