package dev.sengi.value;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType.Kind;
import java.util.List;

/** The failures that several parts of this package share. */
final class Errors {
    private static final int MAX_QUOTED_CHARS = 200;

    private Errors() {}

    static SengiException invalidText(Kind kind, String text) {
        String state = Types.isTime(kind) ? SqlState.INVALID_DATETIME_FORMAT : SqlState.INVALID_TEXT_REPRESENTATION;
        return new SengiException(state, "invalid input syntax for type " + kind.sqlName() + ": " + quoted(text));
    }

    static SengiException outOfRange(Kind kind) {
        String state = Types.isTime(kind) ? SqlState.DATETIME_FIELD_OVERFLOW : SqlState.NUMERIC_VALUE_OUT_OF_RANGE;
        return new SengiException(state, kind.sqlName() + " out of range");
    }

    static SengiException textOutOfRange(Kind kind, String text) {
        return new SengiException(
                SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                "value " + quoted(text) + " is out of range for type " + kind.sqlName());
    }

    static SengiException divisionByZero() {
        return new SengiException(SqlState.DIVISION_BY_ZERO, "division by zero");
    }

    static SengiException unsupported(String what) {
        return new SengiException(SqlState.FEATURE_NOT_SUPPORTED, what);
    }

    static SengiException tooDeep() {
        return new SengiException(
                SqlState.STATEMENT_TOO_COMPLEX,
                "expression is nested more than " + Computed.MAX_DEPTH + " levels deep; simplify it");
    }

    /** No function or operator of that name takes such arguments. */
    static SengiException undefined(String name, List<Scalar> arguments) {
        return new SengiException(
                SqlState.UNDEFINED_FUNCTION,
                signature(name, arguments) + " does not exist; check its name, or cast its arguments");
    }

    static SengiException ambiguous(String name, List<Scalar> arguments) {
        return new SengiException(
                SqlState.AMBIGUOUS_FUNCTION, signature(name, arguments) + " is not unique; cast its arguments");
    }

    /** The start of a user's text, for a message. */
    static String quoted(String text) {
        if (text.length() <= MAX_QUOTED_CHARS) return '"' + text + '"';
        return '"' + Texts.left(text, MAX_QUOTED_CHARS / 2) + "...\"";
    }

    private static String signature(String name, List<Scalar> arguments) {
        List<String> types = arguments.stream().map(Errors::typeName).toList();
        if (name.isEmpty() || "+-*/%|=<>~!".indexOf(name.charAt(0)) < 0) {
            return "function " + name + "(" + String.join(", ", types) + ")";
        }
        if (types.size() == 2) return "operator " + types.get(0) + " " + name + " " + types.get(1);
        return "operator " + name + " " + String.join(", ", types);
    }

    private static String typeName(Scalar argument) {
        if (argument instanceof Untyped) return "unknown";
        return argument instanceof IntervalScalar
                ? "interval"
                : argument.type().kind().sqlName();
    }
}
