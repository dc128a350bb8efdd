package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.TIMESTAMPTZ;
import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.CalendarType;
import dev.sengi.type.Casts;
import dev.sengi.type.IntervalType;
import dev.sengi.type.OidAliasType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TimeType;
import dev.sengi.type.Times;
import dev.sengi.type.TypeCast;
import dev.sengi.type.TypeCategory;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Brings expressions to the types that their places call for. */
final class Coercions {
    private Coercions() {}

    /** Converts to a type for which a cast exists. */
    static Scalar convert(Scalar operand, SqlType<?> to) {
        if (OidAliasType.isIn(to)) return AliasCasts.convert(operand, to);
        if (operand instanceof UntypedScalar untyped) return untyped.as(to.type());
        if (operand instanceof ZonedDate.Leaf date && to.equals(TIMESTAMPTZ)) return date.start();
        SqlType<?> from = SqlTypes.of(operand.type());
        if (from.equals(to)) return operand;
        if (from.category() == TypeCategory.STRING && to.category() == TypeCategory.DATETIME)
            return ClockFunctions.read(operand, to.type());
        TypeCast cast = Casts.between(from, to);
        TypeCast.Conversion conversion = cast.conversion();
        if (from instanceof CalendarType && to instanceof TimeType) {
            // An infinite timestamp has no time of day.
            return Computed.of(to.type(), Volatility.stableIf(cast.stable()), List.of(operand), (row, context) -> {
                Object value = operand.evaluate(row, context);
                return value == null || Times.isInfinite(value) ? null : conversion.apply(value, context.timeZone());
            });
        }
        if (!cast.stable())
            return Computed.applying(
                    Operator.CAST,
                    Computed.unary(to.type(), operand, value -> conversion.apply(value, ZoneOffset.UTC)));
        return Computed.of(to.type(), Volatility.STABLE, List.of(operand), (row, context) -> {
            Object value = operand.evaluate(row, context);
            return value == null ? null : conversion.apply(value, context.timeZone());
        });
    }

    /** Converts, and then applies the type's length or precision through {@code limit}. */
    static Scalar convert(Scalar operand, DataType type, UnaryOperator<Object> limit) {
        // An interval's fields say what a bare number in its text counts.
        if (operand instanceof UntypedScalar untyped && SqlTypes.of(type) instanceof IntervalType)
            return untyped.as(type);
        SqlType<?> target = SqlTypes.of(type);
        Scalar converted = convert(operand, target);
        if (converted.type().equals(type)) return converted;
        return Computed.unary(type, converted, type.equals(target.type()) ? UnaryOperator.identity() : limit);
    }

    /** The type that all the branches convert to, as for {@code case}. */
    static DataType common(List<Scalar> branches, String place) {
        DataType first = null;
        SqlType<?> common = null;
        boolean alike = true;
        for (Scalar branch : branches) {
            if (branch instanceof UntypedScalar) {
                alike = false;
                continue;
            }
            DataType type = Scalars.typed(branch).type();
            if (first == null) first = type;
            alike &= type.equals(first);
            SqlType<?> next = SqlTypes.of(type);
            SqlType<?> wider = common == null ? next : wider(common, next);
            if (wider == null) throw unmatched(place, requireNonNull(common), next);
            common = wider;
        }
        if (first == null || common == null) return DataType.TEXT;
        return alike ? first : common.type();
    }

    /** The one to which the other casts implicitly, and the first if both do; null if neither does. */
    static @Nullable SqlType<?> wider(SqlType<?> first, SqlType<?> second) {
        if (first.category() != second.category()) return null;
        if (Casts.isImplicit(second, first)) return first;
        return Casts.isImplicit(first, second) ? second : null;
    }

    private static SengiException unmatched(String place, SqlType<?> first, SqlType<?> second) {
        return new SengiException(
                first.category() == second.category() ? SqlState.CANNOT_COERCE : SqlState.DATATYPE_MISMATCH,
                "%s types %s and %s cannot be matched; cast one of them".formatted(place, first, second));
    }

    /** An operand of a comparison, which if untyped takes the other's type. */
    static Scalar beside(Scalar operand, Scalar other) {
        SqlType<?> type = SqlTypes.of(other.type());
        if (operand instanceof ZonedDate.Leaf date && type.equals(TIMESTAMPTZ)) return date.start();
        return operand instanceof UntypedScalar untyped
                ? untyped.as((type instanceof OidAliasType ? SqlTypes.OID : type.operandType()).type())
                : operand;
    }
}
