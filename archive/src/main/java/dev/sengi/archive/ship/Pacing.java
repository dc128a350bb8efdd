package dev.sengi.archive.ship;

import java.time.Duration;

/**
 * How often and in what sizes a database writes to its archive. Only tests change these.
 *
 * @param interval the least time between two pieces, unless a commit is waiting or the first was full
 * @param markInterval how often an idle database marks the time
 * @param expiryInterval how often old objects are looked for
 * @param grace for how long a base that is no longer offered stays, for the restores that have begun on it
 * @param patience how long a closing waits for an answer
 * @param objectBytes about how large a full piece or part is, before compression
 */
public record Pacing(
        Duration interval,
        Duration markInterval,
        Duration expiryInterval,
        Duration grace,
        Duration patience,
        int objectBytes) {
    /** Marks and expiry together stay below a request a minute. */
    public static final Pacing USUAL = new Pacing(
            Duration.ofMillis(750),
            Duration.ofSeconds(90),
            Duration.ofHours(1),
            Duration.ofDays(1),
            Duration.ofSeconds(30),
            4 << 20);
}
