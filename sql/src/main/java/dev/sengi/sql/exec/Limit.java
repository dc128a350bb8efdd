package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.sql.spill.Key;
import org.jspecify.annotations.Nullable;

/** Skips some rows and stops after some more. */
public final class Limit extends Node {
    private final Node input;
    private final @Nullable Scalar limit;
    private final @Nullable Scalar offset;
    private final @Nullable KeyMaker ties;

    /**
     * The counts are bigints; one that is absent or null does nothing.
     *
     * @param ties the key by which further rows are given while they equal the last
     */
    public Limit(Node input, @Nullable Scalar limit, @Nullable Scalar offset, @Nullable KeyMaker ties) {
        super(input.run, input);
        this.input = input;
        this.limit = limit;
        this.offset = offset;
        this.ties = ties;
    }

    @Override
    public RowSource open() {
        long skipped = count(offset, 0, "OFFSET", SqlState.INVALID_ROW_COUNT_IN_OFFSET);
        long given = count(limit, Long.MAX_VALUE, "LIMIT", SqlState.INVALID_ROW_COUNT_IN_LIMIT);
        if (given == 0) return RowSource.EMPTY;
        RowSource rows =
                input.openFirst(ties != null || given > Long.MAX_VALUE - skipped ? Long.MAX_VALUE : given + skipped);
        return new RowSource() {
            private long toSkip = skipped;
            private long left = given;
            private @Nullable Key last;

            @Override
            public boolean next() {
                if (left == 0) return ties != null && rows.next() && ties.make().equals(last);
                for (; toSkip > 0; toSkip--) {
                    if (!rows.next()) return false;
                }
                if (!rows.next()) return false;
                if (--left == 0 && ties != null) last = ties.make();
                return true;
            }
        };
    }

    private long count(@Nullable Scalar scalar, long otherwise, String clause, String sqlState) {
        if (scalar == null || !(run.value(scalar) instanceof Long count)) return otherwise;
        if (count < 0) throw new SengiException(sqlState, clause + " must not be negative");
        return count;
    }
}
