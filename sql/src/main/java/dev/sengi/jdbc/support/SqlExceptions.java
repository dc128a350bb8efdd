package dev.sengi.jdbc.support;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLNonTransientConnectionException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.sql.SQLTransientException;
import org.jspecify.annotations.Nullable;

/** Makes the {@link SQLException} subclass that goes with each SQLSTATE. */
public final class SqlExceptions {
    // The driver's own states; the engine never gives them.
    public static final String NO_DATA = "02000";
    public static final String UNEXPECTED_RESULT = "0100E";
    private static final String CANNOT_CONNECT = "08001";

    private SqlExceptions() {}

    /** The cause is kept, so that a caller can read a violation's constraint, columns and values from it. */
    public static SQLException translate(RuntimeException failure) {
        if (failure instanceof SengiException known) {
            return of(known.sqlState(), String.valueOf(known.getMessage()), known);
        }
        return of(SqlState.INTERNAL_ERROR, "Internal error: " + failure, failure);
    }

    public static SQLException of(String state, String message) {
        return of(state, message, null);
    }

    public static SQLException of(String state, String message, @Nullable Throwable cause) {
        if (state.equals(SqlState.QUERY_CANCELED) && message.contains("timeout")) {
            return new SQLTimeoutException(message, state, cause);
        }
        if (state.equals(SqlState.LOCK_NOT_AVAILABLE)) return new SQLTransientException(message, state, cause);
        return switch (state.substring(0, 2)) {
            case "08" -> new SQLNonTransientConnectionException(message, state, cause);
            case "0A" -> new SQLFeatureNotSupportedException(message, state, cause);
            case "22" -> new SQLDataException(message, state, cause);
            case "23" -> new SQLIntegrityConstraintViolationException(message, state, cause);
            case "40" -> new SQLTransactionRollbackException(message, state, cause);
            case "42" -> new SQLSyntaxErrorException(message, state, cause);
            default -> new SQLException(message, state, cause);
        };
    }

    public static SQLFeatureNotSupportedException unsupported(String feature) {
        return new SQLFeatureNotSupportedException(
                "Sengi does not support " + feature + ".", SqlState.FEATURE_NOT_SUPPORTED);
    }

    public static SQLException invalid(String message) {
        return of(SqlState.INVALID_PARAMETER_VALUE, message);
    }

    public static SQLException cannotConnect(String message) {
        return of(CANNOT_CONNECT, message);
    }

    public static SQLException closed(String what) {
        return of(SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "The " + what + " is closed.");
    }

    /** Turns a position that counts from 1 into an array's index. */
    public static int index(String what, int position, int count) throws SQLException {
        if (position >= 1 && position <= count) return position - 1;
        throw invalid("There is no " + what + " " + position + ": they count from 1, and there are " + count + ".");
    }

    public static void requireNotNegative(String what, long value) throws SQLException {
        if (value < 0) throw invalid("The " + what + " must be 0 or more, not " + value + ".");
    }
}
