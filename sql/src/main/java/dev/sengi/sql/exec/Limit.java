package dev.sengi.sql.exec;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import org.jspecify.annotations.Nullable;

/** Skips some rows and stops after some more. */
public final class Limit extends Node {
    private final Node input;
    private final @Nullable Scalar limit;
    private final @Nullable Scalar offset;

    /** The counts are bigints; one that is absent or null does nothing. */
    public Limit(Node input, @Nullable Scalar limit, @Nullable Scalar offset) {
        super(input.run, input);
        this.input = input;
        this.limit = limit;
        this.offset = offset;
    }

    @Override
    public RowSource open() {
        long skipped = count(offset, 0, "OFFSET", SqlState.INVALID_ROW_COUNT_IN_OFFSET);
        long given = count(limit, Long.MAX_VALUE, "LIMIT", SqlState.INVALID_ROW_COUNT_IN_LIMIT);
        if (given == 0) return RowSource.EMPTY;
        RowSource rows = input.openFirst(given > Long.MAX_VALUE - skipped ? Long.MAX_VALUE : given + skipped);
        return new RowSource() {
            private long toSkip = skipped;
            private long left = given;

            @Override
            public boolean next() {
                if (left == 0) return false;
                for (; toSkip > 0; toSkip--) {
                    if (!rows.next()) return false;
                }
                left--;
                return rows.next();
            }
        };
    }

    private long count(@Nullable Scalar scalar, long otherwise, String clause, String sqlState) {
        if (scalar == null || !(run.value(scalar) instanceof Long count)) return otherwise;
        if (count < 0) throw new SengiException(sqlState, clause + " must not be negative");
        return count;
    }
}
