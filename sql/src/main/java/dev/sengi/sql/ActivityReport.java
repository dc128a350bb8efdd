package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.SessionClient;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a session tells {@code pg_stat_activity}. Its fields are for people, so a stale reading does no harm. */
final class ActivityReport implements SessionClient {
    /** As much of a query as PostgreSQL shows. */
    private static final int SHOWN_CHARS = 1023;

    volatile @Nullable RemoteClient remote;

    private final SqlSession session;
    private final long connectedMillis = System.currentTimeMillis();
    private String query = "";
    private boolean active;
    private long queryMillis;
    private long changedMillis = connectedMillis;

    ActivityReport(SqlSession session) {
        this.session = session;
    }

    /** Work without a text of its own leaves the last one standing. */
    void begin(@Nullable String text) {
        active = true;
        if (text == null) return;
        query = text.length() <= SHOWN_CHARS
                ? text
                : text.substring(0, SHOWN_CHARS - (Character.isLowSurrogate(text.charAt(SHOWN_CHARS)) ? 1 : 0));
        queryMillis = System.currentTimeMillis();
        changedMillis = queryMillis;
    }

    void end() {
        if (active) changedMillis = System.currentTimeMillis();
        active = false;
    }

    @Override
    public Doing doing() {
        RemoteClient client = remote;
        String state = switch (session.status()) {
            case IDLE -> "idle";
            case IN_TRANSACTION -> "idle in transaction";
            case FAILED -> "idle in transaction (aborted)";
        };
        return new Doing(
                requireNonNull(session.settings.find("application_name")),
                client == null ? null : client.address(),
                Instant.ofEpochMilli(connectedMillis),
                active ? "active" : state,
                Instant.ofEpochMilli(changedMillis),
                query,
                queryMillis == 0 ? null : Instant.ofEpochMilli(queryMillis));
    }

    @Override
    public void cancel() {
        session.cancel();
    }

    @Override
    public boolean disconnect() {
        RemoteClient client = remote;
        if (client == null) return false;
        client.disconnect(
                new SengiException(SqlState.ADMIN_SHUTDOWN, "terminating connection due to administrator command"));
        return true;
    }

    @Override
    public List<PreparedStatementInfo> preparedStatements() {
        return session.namedStatements().describe();
    }

    @Override
    public List<CursorInfo> cursors() {
        return session.portals().describe();
    }
}
