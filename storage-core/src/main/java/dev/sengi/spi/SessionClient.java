package dev.sengi.spi;

import dev.sengi.schema.DataType;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The SQL side of a session, as other sessions reach it. Any thread may call it. */
public interface SessionClient {
    /**
     * What a session is doing.
     *
     * @param address null within the program
     * @param state as {@code pg_stat_activity} words it
     * @param query the running statement, or else the last
     */
    record Doing(
            String application,
            @Nullable InetSocketAddress address,
            Instant connected,
            String state,
            Instant stateChanged,
            String query,
            @Nullable Instant queryStarted) {}

    record PreparedStatementInfo(
            String name, String text, Instant created, List<DataType> parameterTypes, boolean fromSql) {}

    record CursorInfo(String name, String text, Instant created, boolean withHold, boolean binary) {}

    Doing doing();

    /** For the session's own thread alone. */
    List<PreparedStatementInfo> preparedStatements();

    /** For the session's own thread alone. */
    List<CursorInfo> cursors();

    void cancel();

    /** Returns true if the session's own thread will close it. Otherwise the engine ends it from outside. */
    boolean disconnect();
}
