package dev.sengi.jdbc.result;

import static java.util.Objects.requireNonNull;

import dev.sengi.sql.Result;
import dev.sengi.sql.spill.SpooledValue;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link Result#isSelfContained self-contained} result, which need no lock on the session. */
public final class HeldRows implements ResultRows {
    private final Result result;
    private long rowsAllowed;
    private @Nullable Object @Nullable [] ahead;

    public HeldRows(Result result, long rowsAllowed) {
        this.result = result;
        this.rowsAllowed = rowsAllowed;
    }

    @Override
    public boolean hasNext() {
        if (ahead == null && rowsAllowed-- > 0) ahead = result.nextSpooled();
        return ahead != null;
    }

    @Override
    public @Nullable Object[] next() {
        @Nullable Object[] row = requireNonNull(ahead);
        ahead = null;
        return row;
    }

    @Override
    public void close() {
        SpooledValue.releaseAll(ahead);
        ahead = null;
        result.close();
    }
}
