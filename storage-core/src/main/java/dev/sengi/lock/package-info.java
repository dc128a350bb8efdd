/**
 * Table locks, and every wait of one transaction for another, with timeouts and deadlock detection. Nobody waits here
 * while holding a page latch.
 *
 * <p>Each {@link dev.sengi.lock.Locker} publishes its own locks; there is no shared table of them. The three weak modes
 * that reads and writes take conflict only with strong ones, so they are granted by publishing the lock and then seeing
 * no strong request. A strong request counts itself and then reads everyone's locks. One of the two sees the other.
 */
@NullMarked
package dev.sengi.lock;

import org.jspecify.annotations.NullMarked;
