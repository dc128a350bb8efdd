package dev.sengi.expression;

import dev.sengi.type.TypeErrors;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** What an expression needs beyond its row. It is handed down unchanged, so leaves may expect a subtype. */
@FunctionalInterface
public interface Context {
    /** When the transaction began, in whole microseconds. */
    Instant transactionTime();

    /** When the statement began, in whole microseconds. */
    default Instant statementTime() {
        return transactionTime();
    }

    /** The zone in which an instant is a date, a reading of the clock or text. Outside a session it is UTC. */
    default ZoneId timeZone() {
        return ZoneOffset.UTC;
    }

    /** The sequences, as the session sees them. */
    default SessionSequences sequences() {
        throw TypeErrors.unsupported("a sequence cannot be used outside a session");
    }

    /** The session's settings, identity and advisory locks. */
    default SessionServices services() {
        throw TypeErrors.unsupported("a function about the session cannot be used outside one");
    }

    /** The names that {@code regclass} and its kin stand for. */
    default ObjectNames objectNames() {
        throw TypeErrors.unsupported("regclass and its kin can only be used in a statement");
    }

    /** The stored functions. */
    default RoutineCalls routines() {
        throw TypeErrors.unsupported("a stored function cannot be called outside a session");
    }

    /** Throws if the statement has been cancelled or has run out of time. A function that may take long calls it often. */
    default void checkCancelled() {}
}
