package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Computed.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.Casts;
import dev.sengi.type.Types;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Brings expressions to the types that their places call for. */
final class Coercions {
    private Coercions() {}

    /** Converts to a kind for which a cast exists. */
    static Scalar toKind(Scalar operand, Kind to) {
        if (operand instanceof UntypedScalar untyped) return untyped.as(DataType.of(to));
        if (to == Kind.TIMESTAMPTZ && operand instanceof ZonedDate.Leaf date) return date.start();
        Kind from = operand.type().kind();
        if (from == to) return operand;
        // PostgreSQL reads and writes times as text by the session's date style.
        boolean stable = Types.needsZone(from, to) || Types.isTime(from) != Types.isTime(to);
        if (!stable) return Computed.unary(DataType.of(to), operand, value -> Casts.convert(value, to));
        return Computed.of(DataType.of(to), Volatility.STABLE, List.of(operand), (row, context) -> {
            Object value = operand.evaluate(row, context);
            return value == null ? null : Casts.convert(value, to, context.timeZone());
        });
    }

    /** Converts, and then applies the type's length or precision through {@code limit}. */
    static Scalar toType(Scalar operand, DataType type, UnaryOperator<Object> limit) {
        Scalar converted = toKind(operand, type.kind());
        if (converted.type().equals(type)) return converted;
        return Computed.unary(type, converted, type.precision() == 0 ? UnaryOperator.identity() : limit);
    }

    /** The type that all the branches convert to, as for {@code case}. */
    static DataType common(List<Scalar> branches, String place) {
        DataType common = null;
        boolean alike = true;
        for (Scalar branch : branches) {
            if (branch instanceof UntypedScalar) {
                alike = false;
                continue;
            }
            DataType next = Scalars.typed(branch).type();
            if (common == null) common = next;
            alike &= next.equals(common);
            if (!Types.sameFamily(common.kind(), next.kind())) {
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
            if (!Types.convertsImplicitly(next.kind(), common.kind())) common = next;
        }
        if (common == null) return DataType.TEXT;
        return alike ? common : DataType.of(common.kind());
    }

    /** An operand of an operator, which if untyped takes the other's type. */
    static Scalar beside(Scalar operand, Scalar other) {
        Kind kind = other.type().kind();
        if (kind == Kind.TIMESTAMPTZ && operand instanceof ZonedDate.Leaf date) return date.start();
        if (!(operand instanceof UntypedScalar untyped)) return operand;
        return untyped.as(DataType.of(Types.isText(kind) ? Kind.TEXT : kind));
    }

    /** The arguments converted to a function's parameters, or null if they do not fit them. */
    static @Nullable List<Scalar> match(List<Scalar> arguments, Kind... parameters) {
        if (arguments.size() != parameters.length) return null;
        for (int i = 0; i < parameters.length; i++) {
            Scalar argument = arguments.get(i);
            if (!(argument instanceof UntypedScalar)
                    && !Types.convertsImplicitly(argument.type().kind(), parameters[i])) {
                return null;
            }
        }
        List<Scalar> converted = new ArrayList<>();
        for (int i = 0; i < parameters.length; i++) converted.add(Coercions.toKind(arguments.get(i), parameters[i]));
        return converted;
    }
}
