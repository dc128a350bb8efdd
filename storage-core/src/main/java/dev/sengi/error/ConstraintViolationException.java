package dev.sengi.error;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A change would break a constraint (SQLSTATE class 23). Thrown as such for not-null and check constraints. */
public class ConstraintViolationException extends SengiException {
    private static final long serialVersionUID = 1L;

    private final String table;
    private final String constraint;
    private final String[] columns;
    private final transient @Nullable Object @Nullable [] values;

    /** A violation of the named constraint by the given values of the given columns. */
    @SuppressWarnings("this-escape") // It calls only final methods of its superclass.
    public ConstraintViolationException(
            String sqlState,
            String message,
            String table,
            String constraint,
            List<String> columns,
            List<@Nullable Object> values) {
        super(sqlState, message);
        this.table = table;
        this.constraint = constraint;
        this.columns = columns.toArray(String[]::new);
        this.values = values.toArray();
        with(ErrorField.TABLE, table);
        with(sqlState.equals(SqlState.NOT_NULL_VIOLATION) ? ErrorField.COLUMN : ErrorField.CONSTRAINT, constraint);
    }

    /** The table that the constraint belongs to. */
    public final String table() {
        return table;
    }

    /** The name of the constraint or unique index; for a not-null constraint, of the column. */
    public final String constraint() {
        return constraint;
    }

    /** The columns at fault; for a key on expressions, their SQL text. */
    public final List<String> columns() {
        return List.of(columns);
    }

    /** The value of each of {@link #columns}. Empty once the exception has been serialized. */
    public final List<@Nullable Object> values() {
        if (values == null) return Collections.emptyList();
        return Collections.unmodifiableList(Arrays.<@Nullable Object>asList(values));
    }
}
