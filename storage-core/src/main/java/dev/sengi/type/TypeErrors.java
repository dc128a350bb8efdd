package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;

/** The failures that several parts of this package share. */
public final class TypeErrors {
    private static final int MAX_QUOTED_CHARS = 200;

    private TypeErrors() {}

    public static SengiException invalidText(SqlType<?> type, String text) {
        String state = type.category() == TypeCategory.DATETIME
                ? SqlState.INVALID_DATETIME_FORMAT
                : SqlState.INVALID_TEXT_REPRESENTATION;
        return new SengiException(state, "invalid input syntax for type " + type.sqlName() + ": " + quoted(text));
    }

    public static SengiException outOfRange(SqlType<?> type) {
        String state = type.category() == TypeCategory.DATETIME
                ? SqlState.DATETIME_FIELD_OVERFLOW
                : SqlState.NUMERIC_VALUE_OUT_OF_RANGE;
        return new SengiException(state, type.sqlName() + " out of range");
    }

    public static SengiException textOutOfRange(SqlType<?> type, String text) {
        return new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "value " + quoted(text) + " is out of range for type " + type.sqlName());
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

    /** A length or precision, if it is within the range; else 22023. */
    public static int inRange(String what, int value, int least, int most) {
        if (value >= least && value <= most) return value;
        throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, what + " must be between " + least + " and " + most);
    }
}
