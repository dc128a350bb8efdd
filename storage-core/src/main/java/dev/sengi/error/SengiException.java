package dev.sengi.error;

import org.jspecify.annotations.Nullable;

/**
 * Any failure that Sengi reports. The message names the cause and, where there is one, the remedy. In the Java API the
 * call that failed has changed nothing and its transaction goes on, unless that call was the commit or a subclass says
 * otherwise.
 */
public class SengiException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String sqlState;

    /** A failure with one of the codes in {@link SqlState}. */
    public SengiException(String sqlState, String message) {
        this(sqlState, message, null);
    }

    /** A failure with one of the codes in {@link SqlState}, and what led to it. */
    public SengiException(String sqlState, String message, @Nullable Throwable cause) {
        super(message, cause);
        this.sqlState = sqlState;
    }

    /** The five-character code; see {@link SqlState}. */
    public final String sqlState() {
        return sqlState;
    }
}
