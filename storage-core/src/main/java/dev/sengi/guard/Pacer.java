package dev.sengi.guard;

import dev.sengi.lock.Locker;

/** Called between the steps of long work, with no latch held. */
public final class Pacer {
    private final Locker locker;
    private final Runnable boundLog;

    /** Takes what holds up a writer while checkpoints are too far behind. */
    public Pacer(Locker locker, Runnable boundLog) {
        this.locker = locker;
        this.boundLog = boundLog;
    }

    /** Notices a cancel, and keeps the log bounded. */
    public void pace() {
        locker.checkCancelled();
        boundLog.run();
    }

    /** For work that must finish even if it is cancelled, such as undoing. */
    public void boundLog() {
        boundLog.run();
    }
}
