package dev.sengi.tools.torture;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** A clock that moves only when it is told to, in either direction. */
final class SteppedClock extends Clock {
    private Instant now = Instant.parse("2030-01-01T00:00:00Z");
    private Instant latest = now;

    void step(Duration by) {
        now = now.plus(by);
        if (now.isAfter(latest)) latest = now;
    }

    /** The latest time that it has ever shown. */
    Instant latest() {
        return latest;
    }

    @Override
    public Instant instant() {
        return now;
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
