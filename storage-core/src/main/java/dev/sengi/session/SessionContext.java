package dev.sengi.session;

import dev.sengi.expression.Context;
import dev.sengi.txn.TransactionState;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** What expressions may ask of the session in which they run. */
public final class SessionContext implements Context {
    private final TransactionState transaction;
    private ZoneId timeZone = ZoneOffset.UTC;

    public SessionContext(TransactionState transaction) {
        this.transaction = transaction;
    }

    @Override
    public Instant transactionTime() {
        return transaction.beganAt();
    }

    @Override
    public ZoneId timeZone() {
        return timeZone;
    }

    public void setTimeZone(ZoneId zone) {
        timeZone = zone;
    }
}
