package dev.sengi.expression.time;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;

/** The failures that the functions of time share. */
final class TimeErrors {
    private TimeErrors() {}

    static SengiException unknownUnit(String name, Object value) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "unit " + TypeErrors.quoted(name) + " not recognized for type " + Values.typeOf(value));
    }

    static SengiException unsupportedUnit(String name, Object value) {
        return TypeErrors.unsupported(
                "unit " + TypeErrors.quoted(name) + " not supported for type " + Values.typeOf(value));
    }

    static SengiException overflow(String message) {
        return new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, message);
    }
}
