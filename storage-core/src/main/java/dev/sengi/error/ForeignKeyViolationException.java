package dev.sengi.error;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row would refer to a key that no row has (SQLSTATE 23503). */
public final class ForeignKeyViolationException extends ConstraintViolationException {
    private static final long serialVersionUID = 1L;

    /** A violation of the named foreign key by the given values of the given columns. */
    public ForeignKeyViolationException(
            String message, String table, String constraint, List<String> columns, List<@Nullable Object> values) {
        super(SqlState.FOREIGN_KEY_VIOLATION, message, table, constraint, columns, values);
    }
}
