package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType.Kind;

/** The failures that several parts of this package share. */
public final class TypeErrors {
    private static final int MAX_QUOTED_CHARS = 200;

    private TypeErrors() {}

    public static SengiException invalidText(Kind kind, String text) {
        String state = Types.isTime(kind) ? SqlState.INVALID_DATETIME_FORMAT : SqlState.INVALID_TEXT_REPRESENTATION;
        return new SengiException(state, "invalid input syntax for type " + kind.sqlName() + ": " + quoted(text));
    }

    public static SengiException outOfRange(Kind kind) {
        String state = Types.isTime(kind) ? SqlState.DATETIME_FIELD_OVERFLOW : SqlState.NUMERIC_VALUE_OUT_OF_RANGE;
        return new SengiException(state, kind.sqlName() + " out of range");
    }

    public static SengiException textOutOfRange(Kind kind, String text) {
        return new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "value " + quoted(text) + " is out of range for type " + kind.sqlName());
    }

    public static SengiException divisionByZero() {
        return new SengiException(SqlState.DIVISION_BY_ZERO, "division by zero");
    }

    public static SengiException unsupported(String what) {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, what);
    }

    /** The start of a user's text, for a message. */
    public static String quoted(String text) {
        if (text.length() <= MAX_QUOTED_CHARS) return '"' + text + '"';
        return '"' + Texts.left(text, MAX_QUOTED_CHARS / 2) + "...\"";
    }
}
