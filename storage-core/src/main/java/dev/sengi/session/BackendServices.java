package dev.sengi.session;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SessionServices;
import dev.sengi.guard.CallGuard;
import dev.sengi.lock.AdvisoryKey;
import dev.sengi.lock.Locker;
import dev.sengi.schema.Statistics;
import dev.sengi.spi.Notice;
import dev.sengi.spi.SessionSettings;
import dev.sengi.txn.TransactionState;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One backend's answers to the functions about the session. */
final class BackendServices implements SessionServices {
    private final SessionContext context;
    private final TransactionState transaction;
    private final Locker locker;
    private final CallGuard guard;

    BackendServices(SessionContext context, TransactionState transaction, Locker locker, CallGuard guard) {
        this.context = context;
        this.transaction = transaction;
        this.locker = locker;
        this.guard = guard;
    }

    @Override
    public @Nullable String setting(String name, boolean missingOk) {
        SessionSettings settings = context.settings();
        String value = settings == null ? null : settings.find(name);
        if (value != null || missingOk) return value;
        throw new SengiException(SqlState.UNDEFINED_OBJECT, "unrecognized configuration parameter \"" + name + "\"");
    }

    @Override
    public void set(String name, @Nullable String value, boolean local) {
        SessionSettings settings = context.settings();
        if (settings == null)
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "set_config needs a session of SQL");
        settings.set(name, value, local);
    }

    @Override
    public int backendId() {
        return context.processId();
    }

    @Override
    public Optional<Statistics.Archive> archive() {
        return context.archiveStatus.archiveStatistics();
    }

    @Override
    public Optional<Statistics.Follower> follower() {
        return context.archiveStatus.followerStatistics();
    }

    @Override
    public long transactionId(boolean assign) {
        if (assign && transaction.topXid() == 0) guard.call(transaction::xid);
        return transaction.topXid();
    }

    @Override
    public void sleep(long nanos) {
        guard.run(() -> locker.sleep(nanos));
    }

    @Override
    public boolean lock(Object[] key, boolean shared, boolean forSession, boolean mayWait) {
        return guard.call(() -> locker.advisory.lock(keyOf(key), shared, forSession, mayWait));
    }

    @Override
    public boolean unlock(Object[] key, boolean shared) {
        if (locker.advisory.unlock(keyOf(key), shared)) return true;
        context.notice(Notice.warning(
                SqlState.WARNING, "you don't own a lock of type " + (shared ? "ShareLock" : "ExclusiveLock")));
        return false;
    }

    @Override
    public void unlockAll() {
        locker.advisory.unlockAll();
    }

    private static AdvisoryKey keyOf(Object[] key) {
        return key.length == 1 ? AdvisoryKey.of((Long) key[0]) : AdvisoryKey.of((Integer) key[0], (Integer) key[1]);
    }
}
