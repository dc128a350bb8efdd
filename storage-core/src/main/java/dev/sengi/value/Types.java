package dev.sengi.value;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Which types belong together, and which one an expression over several of them has. */
final class Types {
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

    static boolean isInteger(Kind kind) {
        return kind == Kind.SMALLINT || kind == Kind.INTEGER || kind == Kind.BIGINT;
    }

    static boolean isFloat(Kind kind) {
        return kind == Kind.REAL || kind == Kind.DOUBLE;
    }

    static boolean isNumber(Kind kind) {
        return isInteger(kind) || isFloat(kind) || kind == Kind.NUMERIC;
    }

    static boolean isText(Kind kind) {
        return kind == Kind.TEXT || kind == Kind.VARCHAR;
    }

    static boolean isTime(Kind kind) {
        return kind == Kind.DATE || kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMPTZ;
    }

    static boolean sameFamily(Kind a, Kind b) {
        return a == b || (isNumber(a) && isNumber(b)) || (isText(a) && isText(b)) || (isTime(a) && isTime(b));
    }

    static boolean convertsImplicitly(Kind from, Kind to) {
        return sameFamily(from, to) && WIDENING.indexOf(from) <= WIDENING.indexOf(to);
    }

    /** The type in which an operator works on two kinds of one family. Only two reals stay real. */
    static Kind operatorKind(Kind a, Kind b) {
        if (isText(a)) return Kind.TEXT;
        if (a != b && (isFloat(a) || isFloat(b))) return Kind.DOUBLE;
        return convertsImplicitly(a, b) ? b : a;
    }

    /** Whether going between the two kinds depends on the session's time zone. */
    static boolean needsZone(Kind a, Kind b) {
        return a != b && (a == Kind.TIMESTAMPTZ || b == Kind.TIMESTAMPTZ);
    }

    /** The type that all the branches convert to, as for {@code case}. */
    static DataType common(List<Scalar> branches, String place) {
        DataType common = null;
        boolean alike = true;
        for (Scalar branch : branches) {
            if (branch instanceof Untyped) {
                alike = false;
                continue;
            }
            DataType next = Scalars.typed(branch).type();
            if (common == null) common = next;
            alike &= next.equals(common);
            if (!sameFamily(common.kind(), next.kind())) {
                // PostgreSQL puts bytea and uuid in one category, and only then finds no cast.
                boolean oneCategory = EnumSet.of(common.kind(), next.kind()).equals(EnumSet.of(Kind.BYTEA, Kind.UUID));
                throw new SengiException(
                        oneCategory ? SqlState.CANNOT_COERCE : SqlState.DATATYPE_MISMATCH,
                        "%s types %s and %s cannot be matched; cast one of them"
                                .formatted(
                                        place,
                                        common.kind().sqlName(),
                                        next.kind().sqlName()));
            }
            if (!convertsImplicitly(next.kind(), common.kind())) common = next;
        }
        if (common == null) return DataType.TEXT;
        return alike ? common : DataType.of(common.kind());
    }

    /** An operand of an operator, which if untyped takes the other's type. */
    static Scalar beside(Scalar operand, Scalar other) {
        Kind kind = other.type().kind();
        if (kind == Kind.TIMESTAMPTZ && operand instanceof ZonedDate.Leaf date) return date.start();
        if (!(operand instanceof Untyped untyped)) return operand;
        return untyped.as(DataType.of(isText(kind) ? Kind.TEXT : kind));
    }

    /** The arguments converted to a function's parameters, or null if they do not fit them. */
    static @Nullable List<Scalar> match(List<Scalar> arguments, Kind... parameters) {
        if (arguments.size() != parameters.length) return null;
        for (int i = 0; i < parameters.length; i++) {
            Scalar argument = arguments.get(i);
            if (!(argument instanceof Untyped)
                    && !convertsImplicitly(argument.type().kind(), parameters[i])) {
                return null;
            }
        }
        List<Scalar> converted = new ArrayList<>();
        for (int i = 0; i < parameters.length; i++) converted.add(Casts.toKind(arguments.get(i), parameters[i]));
        return converted;
    }
}
