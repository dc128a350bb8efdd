package dev.sengi.lock;

import dev.sengi.spi.LockStatus;
import java.util.List;
import java.util.function.Supplier;

/** A transaction that is blocked. Guarded by the {@link WaitQueue}'s lock. */
abstract class Waiter {
    final Locker locker;
    final Supplier<String> wanted;
    volatile boolean granted;
    /** The transactions around this one on its thread, which wait for as long as it does. */
    List<Locker> enclosing = List.of();
    /** Set where keeping to the queue's order would be a deadlock that passing others is not. */
    boolean jumpsQueue;

    Waiter(Locker locker, Supplier<String> wanted) {
        this.locker = locker;
        this.wanted = wanted;
    }

    /** Those who have what is wanted. */
    abstract List<Locker> holders();

    /** Whether {@link #holders} would include that one. */
    abstract boolean isHeldUpBy(Locker other);

    /** Whether, to be fair, this one lets an earlier waiter go first. */
    boolean queuesBehind(Waiter earlier) {
        return false;
    }

    /** Takes what was wanted, now that nobody is in the way. */
    void grant() {}

    /** What is waited for, as {@code pg_locks} shows it. */
    abstract LockStatus status();
}
