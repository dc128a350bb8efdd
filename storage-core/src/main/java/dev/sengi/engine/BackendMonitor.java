package dev.sengi.engine;

import dev.sengi.lock.LockManager;
import dev.sengi.lock.Locker;
import dev.sengi.session.SessionIdentity;
import dev.sengi.spi.SessionActivity;
import dev.sengi.spi.SessionClient;
import dev.sengi.spi.SessionMonitor;
import dev.sengi.txn.TransactionState;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and signals the backends that are in use. It takes no lock that their statements take, but the wait queue's. */
final class BackendMonitor implements SessionMonitor {
    private final BackendPool backends;
    private final LockManager locks;
    private final SessionIdentity asking;

    private record InUse(BackendPool.Lease lease, SessionIdentity identity) {}

    BackendMonitor(BackendPool backends, LockManager locks, SessionIdentity asking) {
        this.backends = backends;
        this.locks = locks;
        this.asking = asking;
    }

    @Override
    public int processId() {
        return asking.processId();
    }

    @Override
    public void setClient(SessionClient client) {
        asking.client = client;
    }

    @Override
    public @Nullable SessionClient client() {
        return asking.client;
    }

    private List<InUse> inUse() {
        List<InUse> found = new ArrayList<>();
        for (BackendPool.Lease lease : backends.leases()) {
            SessionIdentity holder = lease.holder();
            if (holder != null) found.add(new InUse(lease, holder));
        }
        return found;
    }

    @Override
    public List<SessionActivity> sessions() {
        List<InUse> all = inUse();
        Map<Locker, Integer> processIds = new HashMap<>();
        for (InUse each : all) processIds.put(each.lease.backend.locker, each.identity.processId());
        List<SessionActivity> sessions = new ArrayList<>();
        for (InUse each : all) {
            Backend backend = each.lease.backend;
            TransactionState transaction = backend.locker.transaction();
            LockManager.Holdings holdings = locks.holdingsOf(backend.locker);
            SessionClient client = each.identity.client;
            sessions.add(new SessionActivity(
                    each.identity.processId(),
                    client == null ? null : client.doing(),
                    transaction.threadName(),
                    backend.transaction.isActive() ? transaction.beganAt() : null,
                    transaction.topXid(),
                    holdings.locks(),
                    holdings.blockers().stream()
                            .map(processIds::get)
                            .filter(Objects::nonNull)
                            .distinct()
                            .toList()));
        }
        sessions.sort(Comparator.comparingInt(SessionActivity::processId));
        return sessions;
    }

    private @Nullable InUse find(int processId) {
        return inUse().stream()
                .filter(each -> each.identity.processId() == processId)
                .findFirst()
                .orElse(null);
    }

    @Override
    public boolean cancel(int processId) {
        InUse target = find(processId);
        if (target == null) return false;
        SessionClient client = target.identity.client;
        if (client != null) client.cancel();
        else target.lease.backend.locker.cancel("user request");
        return true;
    }

    @Override
    public boolean terminate(int processId) {
        InUse target = find(processId);
        if (target == null) return false;
        SessionClient client = target.identity.client;
        if (client != null && client.disconnect()) return true;
        target.identity.terminated = true;
        // Revoking waits for the target's call to end, which may be this one, or one that waits for this one.
        Thread revoker = new Thread(null, () -> target.lease.revoke(target.identity), "sengi-terminate", 0, false);
        revoker.setDaemon(true);
        revoker.start();
        return true;
    }
}
