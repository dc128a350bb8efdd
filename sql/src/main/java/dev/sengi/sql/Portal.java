package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A statement with its parameters, whose rows are read forward in as many goes as its client likes. */
public final class Portal {
    final String text;
    final boolean withHold;
    final long createdMillis = System.currentTimeMillis();
    /** The latest savepoint when it was opened, or -1 once its transaction has committed. */
    int savepointId;
    /** How many rows have been passed. */
    long position;

    private final boolean[] binary;
    private final @Nullable List<ResultColumn> columns;
    private @Nullable Supplier<Result> unrun;
    private @Nullable Result result;
    private boolean exhausted;

    Portal(
            String text,
            boolean withHold,
            boolean[] binary,
            @Nullable List<ResultColumn> columns,
            Supplier<Result> run) {
        this.text = text;
        this.withHold = withHold;
        this.binary = binary;
        this.columns = columns;
        unrun = run;
    }

    /** Null if it gives no rows. */
    public @Nullable List<ResultColumn> columns() {
        return columns;
    }

    /** Which columns go in binary form: none, one entry for all, or one for each. */
    public boolean[] binary() {
        return binary;
    }

    /** Runs the statement if that has not been done, and else starts the time of another request for its rows. */
    public void open(SqlSession session) {
        if (unrun != null) {
            start();
        } else if (columns == null) {
            throw new SengiException(
                    SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the portal has run already; bind the statement again");
        } else {
            session.resumePortal(text);
        }
    }

    Result start() {
        Supplier<Result> run = unrun;
        unrun = null;
        if (run != null) result = run.get();
        if (result != null) return result;
        throw new SengiException(
                SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "the portal cannot be run, since its statement failed");
    }

    /** For its tag and its columns. */
    public Result result() {
        return start();
    }

    /** As {@link Result#nextSpooled}. */
    public @Nullable Object @Nullable [] next() {
        if (exhausted) return null;
        @Nullable Object[] row = start().nextSpooled();
        position++;
        exhausted = row == null;
        return row;
    }

    /** Hands the unread rows to the caller, who must close them. They then outlast the transaction's end. */
    public Result takeRest() {
        Result rest = start();
        result = rest.withoutRows();
        return rest;
    }

    boolean hasRun() {
        return unrun == null;
    }

    boolean reads(Result other) {
        return other.equals(result);
    }

    void close() {
        unrun = null;
        if (result != null) result.close();
    }
}
