package dev.sengi.error;

import java.util.EnumMap;
import org.jspecify.annotations.Nullable;

/**
 * Any failure that Sengi reports. The message names the cause and, where there is one, the remedy. In the Java API the
 * call that failed has changed nothing and its transaction goes on, unless that call was the commit or a subclass says
 * otherwise.
 */
public class SengiException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final String sqlState;
    private @Nullable EnumMap<ErrorField, String> fields;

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

    /** One part of the failure, or null if it has no such part. */
    public final @Nullable String field(ErrorField field) {
        return fields == null ? null : fields.get(field);
    }

    /** Sets one part, before the failure is thrown. Returns this. */
    public final SengiException with(ErrorField field, String value) {
        if (fields == null) fields = new EnumMap<>(ErrorField.class);
        fields.put(field, value);
        return this;
    }

    /** Takes the parts of a failure that this one stands for. Returns this. */
    public final SengiException withFieldsOf(SengiException other) {
        if (other.fields != null) other.fields.forEach(this::with);
        return this;
    }

    /** Ends with the {@link ErrorField#CONTEXT}, such as a stored function and its line, unless it says that already. */
    @Override
    public @Nullable String getMessage() {
        String message = super.getMessage();
        String context = field(ErrorField.CONTEXT);
        return message == null || context == null || message.contains(context)
                ? message
                : message + "\n  Where: " + context;
    }
}
