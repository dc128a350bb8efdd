package dev.sengi.sql.routine;

import dev.sengi.expression.RoutineCalls;
import dev.sengi.expression.SessionSequences;
import dev.sengi.expression.SessionServices;
import dev.sengi.spi.Command;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.CatalogContext;
import dev.sengi.sql.catalog.CatalogSnapshot;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** What a function's bare expressions are evaluated in. */
final class CallContext implements CatalogContext {
    /** The statement whose snapshot a function that is not volatile reads; else null. */
    final @Nullable Command snapshot;

    private final Session session;
    private @Nullable CatalogSnapshot catalog;
    private long catalogVersion;

    CallContext(Session session, @Nullable Command snapshot) {
        this.session = session;
        this.snapshot = snapshot;
    }

    @Override
    public CatalogSnapshot catalog() {
        long version = session.namesVersion();
        if (catalog == null || version != catalogVersion) catalog = new CatalogSnapshot(session);
        catalogVersion = version;
        return catalog;
    }

    @Override
    public Instant transactionTime() {
        return session.transactionTime();
    }

    @Override
    public Instant statementTime() {
        return session.context().statementTime();
    }

    @Override
    public ZoneId timeZone() {
        return session.timeZone();
    }

    @Override
    public SessionSequences sequences() {
        return session.sequences();
    }

    @Override
    public SessionServices services() {
        return session.context().services();
    }

    @Override
    public RoutineCalls routines() {
        return session.routines();
    }

    @Override
    public void checkCancelled() {
        session.checkCancelled();
    }
}
