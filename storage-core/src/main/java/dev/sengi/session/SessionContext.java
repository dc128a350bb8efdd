package dev.sengi.session;

import dev.sengi.expression.Context;
import dev.sengi.expression.RoutineCalls;
import dev.sengi.expression.SessionSequences;
import dev.sengi.expression.SessionServices;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.Locker;
import dev.sengi.spi.Notice;
import dev.sengi.spi.RoutineRunner;
import dev.sengi.spi.SessionSettings;
import dev.sengi.txn.TransactionState;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What expressions may ask of the session in which they run. */
public final class SessionContext implements Context {
    final ArchiveStatus archiveStatus;
    private final TransactionState transaction;
    private final Supplier<SessionSequences> sequences;
    private final SessionServices services;
    private final Locker locker;
    private ZoneId timeZone = ZoneOffset.UTC;
    private Instant statementBegan = Instant.EPOCH;
    private @Nullable Consumer<Notice> noticeListener;
    private @Nullable SessionSettings settings;
    private @Nullable Supplier<RoutineRunner> routines;
    private @Nullable SessionIdentity identity;

    public SessionContext(
            TransactionState transaction,
            Supplier<SessionSequences> sequences,
            Locker locker,
            CallGuard guard,
            ArchiveStatus archiveStatus) {
        this.archiveStatus = archiveStatus;
        this.services = new BackendServices(this, transaction, locker, guard);
        this.sequences = sequences;
        this.locker = locker;
        this.transaction = transaction;
    }

    @Override
    public Instant transactionTime() {
        return transaction.beganAt();
    }

    /** A statement that begins its transaction has the transaction's time, and so has a call of the Java API. */
    @Override
    public Instant statementTime() {
        Instant began = transactionTime();
        return statementBegan.isAfter(began) ? statementBegan.truncatedTo(ChronoUnit.MICROS) : began;
    }

    public void startStatement() {
        statementBegan = Instant.now();
    }

    @Override
    public ZoneId timeZone() {
        return timeZone;
    }

    public void setTimeZone(ZoneId zone) {
        timeZone = zone;
    }

    public void notice(Notice notice) {
        if (noticeListener != null) noticeListener.accept(notice);
    }

    public void setNoticeListener(Consumer<Notice> listener) {
        noticeListener = listener;
    }

    @Override
    public RoutineCalls routines() {
        return routines == null ? Context.super.routines() : routines.get();
    }

    public void setRoutines(Supplier<RoutineRunner> runner) {
        routines = runner;
    }

    public @Nullable SessionSettings settings() {
        return settings;
    }

    public void setSettings(SessionSettings settings) {
        this.settings = settings;
    }

    /** Takes over from the backend that the session had before its database was recovered. */
    public void continueFrom(SessionContext earlier) {
        timeZone = earlier.timeZone;
        noticeListener = earlier.noticeListener;
        settings = earlier.settings;
    }

    /** Forgets a session that has closed. */
    public void detach() {
        noticeListener = null;
        routines = null;
        settings = null;
        identity = null;
    }

    @Override
    public SessionServices services() {
        return services;
    }

    @Override
    public SessionSequences sequences() {
        return sequences.get();
    }

    @Override
    public void checkCancelled() {
        locker.checkCancelled();
    }

    public void setIdentity(SessionIdentity identity) {
        this.identity = identity;
    }

    /** 0 for background work. */
    int processId() {
        return identity == null ? 0 : identity.processId();
    }
}
