package dev.sengi.sql.routine;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What {@code get diagnostics} can ask for. All but the first two are about the exception that is being handled. */
enum DiagnosticItem {
    ROW_COUNT(null),
    PG_CONTEXT(null),
    RETURNED_SQLSTATE(null),
    MESSAGE_TEXT(null),
    PG_EXCEPTION_DETAIL(ErrorField.DETAIL),
    PG_EXCEPTION_HINT(ErrorField.HINT),
    PG_EXCEPTION_CONTEXT(ErrorField.CONTEXT),
    SCHEMA_NAME(ErrorField.SCHEMA),
    TABLE_NAME(ErrorField.TABLE),
    COLUMN_NAME(ErrorField.COLUMN),
    CONSTRAINT_NAME(ErrorField.CONSTRAINT),
    PG_DATATYPE_NAME(ErrorField.DATA_TYPE);

    private final @Nullable ErrorField field;

    DiagnosticItem(@Nullable ErrorField field) {
        this.field = field;
    }

    boolean isStacked() {
        return this != ROW_COUNT && this != PG_CONTEXT;
    }

    /** Empty where the failure does not say. */
    String of(SengiException failure) {
        if (field == null) return this == RETURNED_SQLSTATE ? failure.sqlState() : Places.summaryOf(failure);
        return Objects.requireNonNullElse(failure.field(field), "");
    }
}
