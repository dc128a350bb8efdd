package dev.sengi.sql.exec;

import dev.sengi.sql.syntax.Window.Exclusion;
import org.jspecify.annotations.Nullable;

/** The rows in the present row's frame: a range before those excluded, perhaps the row itself, and a range after. */
final class FrameRows {
    private final FrameEdge startEdge;
    private final FrameEdge endEdge;
    private final Exclusion exclusion;
    private long row;

    long start;
    long gapStart;
    boolean keepsRowInGap;
    long gapEnd;
    long end;

    FrameRows(Execution run, WindowCall.Frame frame, KeyMaker.@Nullable Part rangeKey) {
        startEdge = new FrameEdge(run, frame.unit(), frame.start(), false, rangeKey);
        endEdge = new FrameEdge(run, frame.unit(), frame.end(), true, rangeKey);
        exclusion = frame.exclusion();
    }

    boolean mayHaveGap() {
        return exclusion != Exclusion.NO_OTHERS;
    }

    void moveTo(WindowPartition rows, long next) {
        row = next;
        start = startEdge.at(rows, row);
        end = Math.max(start, endEdge.at(rows, row));
        if (exclusion == Exclusion.NO_OTHERS) {
            gapStart = end;
            gapEnd = end;
        } else if (exclusion == Exclusion.CURRENT_ROW) {
            gapStart = within(row);
            gapEnd = within(row + 1);
        } else {
            gapStart = within(rows.startOfGroup(rows.groupOf(row)));
            gapEnd = within(rows.startOfGroup(rows.groupOf(row) + 1));
        }
        keepsRowInGap = exclusion == Exclusion.TIES && row >= start && row < end;
    }

    private long within(long position) {
        return Math.max(start, Math.min(end, position));
    }

    long size() {
        return gapStart - start + (keepsRowInGap ? 1 : 0) + end - gapEnd;
    }

    /** The place in the partition of one of the frame's rows, counted from 0. */
    long get(long index) {
        long after = index - (gapStart - start);
        if (after < 0) return start + index;
        if (!keepsRowInGap) return gapEnd + after;
        return after == 0 ? row : gapEnd + after - 1;
    }
}
