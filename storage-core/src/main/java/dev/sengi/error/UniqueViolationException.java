package dev.sengi.error;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Two rows would have the same unique key (SQLSTATE 23505). */
public class UniqueViolationException extends ConstraintViolationException {
    private static final long serialVersionUID = 1L;

    /** A violation of the named key by the given values of its columns. */
    public UniqueViolationException(
            String message, String table, String constraint, List<String> columns, List<@Nullable Object> values) {
        super(SqlState.UNIQUE_VIOLATION, message, table, constraint, columns, values);
    }
}
