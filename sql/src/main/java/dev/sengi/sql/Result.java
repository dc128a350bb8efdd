package dev.sengi.sql;

import dev.sengi.sql.spill.RowQueue;
import dev.sengi.sql.spill.SpooledValue;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one statement gave: a count, rows, or both.
 *
 * <p>The first thousand rows are fetched by the execution itself, so a small result has ended its statement, and its
 * auto-commit transaction, before it is seen. A larger one streams, and ends them when it is read to its end or closed.
 * If the session is used before that, the remaining rows move to a buffer that spills to disk. So a result stays
 * readable after other statements, a commit or a rollback, until it or its session is closed.
 */
public final class Result implements AutoCloseable {
    private final String command;
    private final List<ResultColumn> columns;
    private final @Nullable RowQueue rows;
    private final boolean generatedKeys;
    private final ZoneId timeZone;
    private long count;
    private boolean streamed;
    private @Nullable Result following;
    private @Nullable SqlSession streamingFrom;
    private @Nullable RuntimeException failure;

    Result(
            String command,
            List<ResultColumn> columns,
            @Nullable RowQueue rows,
            boolean generatedKeys,
            ZoneId timeZone) {
        this.timeZone = timeZone;
        this.command = command;
        this.columns = columns;
        this.rows = rows;
        this.generatedKeys = generatedKeys;
    }

    static Result ofTag(String tag) {
        return new Result(tag, List.of(), null, false, ZoneOffset.UTC);
    }

    static Result ofCount(String command, long count) {
        Result result = ofTag(command);
        result.count = count;
        return result;
    }

    /**
     * PostgreSQL's command tag, such as {@code INSERT 0 2} or {@code CREATE TABLE}; empty for an empty statement. The
     * count in that of a select is whole only once its rows have been read.
     */
    public String tag() {
        if (command.equals("INSERT")) return "INSERT 0 " + count;
        return isWrite()
                        || command.equals("SELECT")
                        || command.equals("COPY")
                        || command.equals("FETCH")
                        || command.equals("MOVE")
                ? command + " " + count
                : command;
    }

    /** The rows that an insert, update, delete or merge changed; 0 for other statements. */
    public long updateCount() {
        return isWrite() || command.equals("MOVE") || (command.equals("SELECT") && queue() == null) ? count : 0;
    }

    /** Whether it is that of an insert, update, delete or merge. */
    public boolean isWrite() {
        return switch (command) {
            case "INSERT", "UPDATE", "DELETE", "MERGE" -> true;
            default -> false;
        };
    }

    /** Whether there are columns and rows, even if zero rows. */
    public boolean hasRows() {
        return rows != null;
    }

    /** Whether the rows are there only because keys were asked for, and not because the statement returns rows. */
    public boolean isGeneratedKeys() {
        return generatedKeys;
    }

    /** Empty without rows. The same instance for as long as the plan lasts. */
    public List<ResultColumn> columns() {
        return columns;
    }

    /** The session's zone as the statement ran, in which its instants are shown. */
    public ZoneId timeZone() {
        return timeZone;
    }

    /** Whether the execution left all the rows in memory. Reading and closing them then does not use the session. */
    public boolean isSelfContained() {
        return !streamed && (rows == null || !rows.hasSpilled());
    }

    /** Whether its statement is still running, and gives more rows as they are read. */
    public boolean isStreaming() {
        return streamingFrom != null;
    }

    /** As {@link #tag}, for a reader who has taken so many of the rows this time. */
    public String tag(long rowsTaken) {
        return command.equals("SELECT") && rows != null ? "SELECT " + rowsTaken : tag();
    }

    /** The next row, the caller's to keep, or null at the end. A failure here is the statement's failure. */
    public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = nextSpooled();
        for (int i = 0; row != null && i < row.length; i++) {
            if (!(row[i] instanceof SpooledValue spooled)) continue;
            row[i] = spooled.load();
            spooled.release();
        }
        return row;
    }

    /** As {@link #next}, but a long text or bytea may come as a {@link SpooledValue}, for the caller to release. */
    public @Nullable Object @Nullable [] nextSpooled() {
        if (rows == null) return null;
        @Nullable Object[] row = rows.poll();
        if (row == null && streamingFrom != null) {
            streamingFrom.fetch();
            row = rows.poll();
        }
        if (row == null && failure != null) throw failure;
        return row;
    }

    /** The result of the text's next statement, or null. */
    public @Nullable Result following() {
        return following;
    }

    /** Drops the unread rows of this result alone. */
    @Override
    public void close() {
        failure = null;
        if (rows != null) rows.close();
        if (streamingFrom != null) streamingFrom.abandonStream();
    }

    /** What is left once its rows have been handed on. */
    Result withoutRows() {
        return new Result(command, columns, rows == null ? null : new RowQueue(0), generatedKeys, timeZone);
    }

    @Nullable
    RowQueue queue() {
        return rows;
    }

    long count() {
        return count;
    }

    void add(@Nullable Object[] row) {
        count++;
        if (rows != null) rows.add(row);
    }

    void setFollowing(Result next) {
        following = next;
    }

    void streamFrom(@Nullable SqlSession session) {
        streamingFrom = session;
        streamed = true;
    }

    /** The failure is thrown once the rows before it have been read. */
    void fail(RuntimeException cause) {
        failure = cause;
    }
}
