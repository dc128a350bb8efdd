package dev.sengi.expression;

import org.jspecify.annotations.Nullable;

/** The running state of one aggregate, in one group or window frame. */
public interface RowAccumulator {
    /** Takes one row's arguments, null or not. The array is used again, so it must not be kept. */
    void add(@Nullable Object[] arguments, Context context);

    /** The value so far. A window asks again after adding more, so this changes nothing. */
    @Nullable
    Object result();

    /** Tells an ordered-set aggregate, before its first row, how many it will get. */
    default void expect(long rows) {}

    /** A sum or an average of exact numbers, which can take several at once. */
    interface Summing extends Mergeable {
        /** Adds so many values, which come to that sum. */
        void addSum(Number sum, long count);
    }

    /** One that can take over another's rows with no change in the result, so that a sliding frame need not start again. */
    interface Mergeable extends RowAccumulator {
        /** Adds the rows of an accumulator of the same call, which stays as it is. */
        void merge(RowAccumulator later);
    }
}
