package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.Casts;
import dev.sengi.type.NumberText;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Texts;
import dev.sengi.type.Times;
import dev.sengi.type.TypeCast;
import dev.sengi.type.Values;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Builds compiled expressions, resolving types as PostgreSQL does. Any {@link Scalar} may be a leaf, and an
 * {@link UntypedScalar} one is given its type here. What can be computed at once is.
 */
public final class Scalars {
    private Scalars() {}

    /** A function or operator, from {@link Functions#BUILT_IN}; 42883 if none takes such arguments. */
    public static Scalar call(String function, List<Scalar> arguments) {
        return Functions.BUILT_IN.call(function, arguments);
    }

    public static Scalar call(String function, Scalar... arguments) {
        return Functions.BUILT_IN.call(function, List.of(arguments));
    }

    /** An explicit cast; 42846 if there is none. */
    public static Scalar cast(Scalar operand, DataType type) {
        Values.checkType(type);
        if (operand instanceof Subscripts.Empty && type.isArray()) return new Constant(type, ArrayValue.EMPTY);
        if (!converts(operand, type, TypeCast.Level.EXPLICIT))
            throw cannotCast(operand, SqlTypes.of(type).sqlName());
        SqlType<Object> target = SqlTypes.of(type).erased();
        return Coercions.convert(operand, type, value -> target.fitExplicitly(value, type));
    }

    /** The value as it is stored in a column; 42804 if that takes an explicit cast. */
    public static Scalar assign(Scalar operand, DataType type, String column) {
        if (!converts(operand, type, TypeCast.Level.ASSIGNMENT)) {
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "column \"%s\" is of type %s but expression is of type %s; cast the expression"
                            .formatted(
                                    column,
                                    SqlTypes.of(type).sqlName(),
                                    SqlTypes.of(operand.type()).sqlName()));
        }
        SqlType<Object> target = SqlTypes.of(type).erased();
        return Coercions.convert(operand, type, value -> target.fit(value, type, column));
    }

    /** An implicit conversion to the type without its limits, as to a {@link #commonType}; 42804 if there is none. */
    public static Scalar coerce(Scalar operand, DataType type, String place) {
        if (!converts(operand, type, TypeCast.Level.IMPLICIT)) {
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "argument of %s must be type %s, not type %s"
                            .formatted(
                                    place,
                                    SqlTypes.of(type).sqlName(),
                                    SqlTypes.of(operand.type()).sqlName()));
        }
        return Coercions.convert(operand, SqlTypes.of(type));
    }

    /** Whether {@link #coerce} takes the operand. */
    public static boolean convertsImplicitly(Scalar operand, DataType type) {
        return converts(operand, type, TypeCast.Level.IMPLICIT);
    }

    /** The operand of a clause such as {@code WHERE}; 42804 unless it is boolean. */
    public static Scalar condition(Scalar operand, String clause) {
        return coerce(operand, DataType.BOOLEAN, clause);
    }

    /** The expression as a result: text if it is still untyped. */
    public static Scalar typed(Scalar operand) {

        return operand instanceof UntypedScalar untyped ? untyped.as(DataType.TEXT) : operand;
    }

    /** A literal that was written in UTC, as stored ones are. */
    public static Scalar literal(@Nullable DataType type, @Nullable String text) {
        return literal(type, text, ZoneOffset.UTC);
    }

    /** A constant from its text form, or a null; without a type it is {@link UntypedScalar}. */
    public static Scalar literal(@Nullable DataType type, @Nullable String text, ZoneId zone) {
        Scalar untyped = new UntypedLiteral(text == null ? null : Texts.checked(text), zone);
        return type == null ? untyped : cast(untyped, type);
    }

    /** The value of an untyped literal that some expression has taken for one {@code timestamptz} or more; else null. */
    public static @Nullable Object instantOf(Scalar scalar) {
        return scalar instanceof UntypedLiteral literal ? literal.instant() : null;
    }

    /** The lowest or highest timestamp that may compare as equal to a {@code timestamptz}, or as beyond it. */
    public static Scalar clockBound(Scalar instant, boolean upper) {
        return Computed.of(
                DataType.TIMESTAMP,
                Volatility.STABLE,
                List.of(instant),
                (row, context) -> instant.evaluate(row, context) instanceof Instant time
                        ? Times.clockBound(time, context.timeZone(), upper)
                        : null);
    }

    /** A constant, whose value must be null or of the type's value class. */
    public static Scalar constant(DataType type, @Nullable Object value) {
        return new Constant(type, value);
    }

    /** Reads {@code row[position]}. */
    public static Scalar column(int position, DataType type) {
        return new ColumnSlot(position, type);
    }

    /** Whether the value is known already, so that evaluating it uses neither row nor context, and cannot fail. */
    public static boolean isConstant(Scalar scalar) {
        return scalar instanceof Constant || scalar instanceof UntypedLiteral;
    }

    /** Why a constant part such as {@code 1 / 0} fails, unless another constant keeps it from being reached; or null. */
    public static @Nullable SengiException constantFailure(Scalar scalar) {
        return Computed.failureOf(scalar);
    }

    /** The type of a number as SQL writes it, with its sign: the first of integer, bigint and numeric to hold it. */
    public static DataType typeOfNumber(String text) {
        if (!NumberText.isInteger(text)) return DataType.NUMERIC;
        try {
            long value = Long.parseLong(text);
            return value == (int) value ? DataType.INTEGER : DataType.BIGINT;
        } catch (NumberFormatException tooBig) {
            return DataType.NUMERIC;
        }
    }

    /** The type that the branches of a {@code case} or the like all convert to; 42804 if there is none. */
    public static DataType commonType(List<Scalar> branches, String place) {
        return Coercions.common(branches, place);
    }

    /** The type to which both sides can be converted so that they compare as {@code =} does; 42883 if it cannot. */
    public static DataType comparisonType(DataType left, DataType right) {
        Scalar first = column(0, left);
        return new ValueOrder(first, Comparisons.against("=", first, column(0, right)))
                .type()
                .type();
    }

    static SengiException cannotCast(Scalar operand, String to) {
        return new SengiException(
                SqlState.CANNOT_COERCE,
                "cannot cast type " + SqlTypes.of(operand.type()).sqlName() + " to " + to);
    }

    private static boolean converts(Scalar operand, DataType to, TypeCast.Level level) {
        return operand instanceof UntypedScalar || Casts.exists(SqlTypes.of(operand.type()), SqlTypes.of(to), level);
    }
}
