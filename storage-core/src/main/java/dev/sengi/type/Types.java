package dev.sengi.type;

import dev.sengi.schema.DataType.Kind;
import java.util.List;

/** Which types belong together, and which one an expression over several of them has. */
public final class Types {
    /** Each converts implicitly to those after it in its own run: the numbers, then the times. */
    private static final List<Kind> WIDENING = List.of(
            Kind.SMALLINT,
            Kind.INTEGER,
            Kind.BIGINT,
            Kind.NUMERIC,
            Kind.REAL,
            Kind.DOUBLE,
            Kind.DATE,
            Kind.TIMESTAMP,
            Kind.TIMESTAMPTZ);

    private Types() {}

    public static boolean isInteger(Kind kind) {
        return kind == Kind.SMALLINT || kind == Kind.INTEGER || kind == Kind.BIGINT;
    }

    public static boolean isFloat(Kind kind) {
        return kind == Kind.REAL || kind == Kind.DOUBLE;
    }

    public static boolean isNumber(Kind kind) {
        return isInteger(kind) || isFloat(kind) || kind == Kind.NUMERIC;
    }

    public static boolean isText(Kind kind) {
        return kind == Kind.TEXT || kind == Kind.VARCHAR;
    }

    public static boolean isTime(Kind kind) {
        return kind == Kind.DATE || kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMPTZ;
    }

    public static boolean sameFamily(Kind a, Kind b) {
        return a == b || (isNumber(a) && isNumber(b)) || (isText(a) && isText(b)) || (isTime(a) && isTime(b));
    }

    public static boolean convertsImplicitly(Kind from, Kind to) {
        return sameFamily(from, to) && WIDENING.indexOf(from) <= WIDENING.indexOf(to);
    }

    /** The type in which an operator works on two kinds of one family. Only two reals stay real. */
    public static Kind operatorKind(Kind a, Kind b) {
        if (isText(a)) return Kind.TEXT;
        if (a != b && (isFloat(a) || isFloat(b))) return Kind.DOUBLE;
        return convertsImplicitly(a, b) ? b : a;
    }

    /** Whether going between the two kinds depends on the session's time zone. */
    public static boolean needsZone(Kind a, Kind b) {
        return a != b && (a == Kind.TIMESTAMPTZ || b == Kind.TIMESTAMPTZ);
    }
}
