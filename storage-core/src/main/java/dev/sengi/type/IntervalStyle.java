package dev.sengi.type;

import dev.sengi.schema.Interval;
import java.math.BigDecimal;

/**
 * How intervals are written. A value's text is made in many places that know no session, so the style goes with the
 * thread. Only a session that has a thread to itself, as a server's does, may change it.
 */
public enum IntervalStyle {
    POSTGRES,
    ISO_8601;

    private static final ThreadLocal<IntervalStyle> OF_THREAD = new ThreadLocal<>();
    private static final long MICROS_PER_MINUTE = 60_000_000;

    public void useOnThisThread() {
        OF_THREAD.set(this);
    }

    static String format(Interval span) {
        if (OF_THREAD.get() != ISO_8601) return span.toString();
        long minutes = span.micros() / MICROS_PER_MINUTE;
        BigDecimal seconds =
                BigDecimal.valueOf(span.micros() % MICROS_PER_MINUTE, 6).stripTrailingZeros();
        String date = part(span.months() / 12, 'Y') + part(span.months() % 12, 'M') + part(span.days(), 'D');
        String time = part(minutes / 60, 'H')
                + part(minutes % 60, 'M')
                + (seconds.signum() == 0 ? "" : seconds.toPlainString() + "S");
        return "P" + date + (!time.isEmpty() ? "T" + time : date.isEmpty() ? "T0S" : "");
    }

    private static String part(long amount, char unit) {
        return amount == 0 ? "" : Long.toString(amount) + unit;
    }
}
