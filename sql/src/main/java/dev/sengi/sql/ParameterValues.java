package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.ZonedDate;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.exec.UntypedTime;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The parameters of one prepared text: this execution's values, and the types that its plans are made for. */
final class ParameterValues {
    /** Stored values, zoned dates, untyped times, or the text of another untyped one. */
    final @Nullable Object[] values;
    /** Null where untyped. A new array after each change, so that plans can tell. */
    @Nullable
    DataType[] types;

    /** Those of the function that the statement stands in, if any. */
    @Nullable
    Variables variables;

    /** The class that each type was found from, to save finding it again. */
    private final @Nullable Class<?>[] classes;

    /** Whether this binding has already made its own array of types. One for each parameter would be quadratic. */
    private boolean typesCopied;
    /** Whether the types are fixed, and the values come as those types hold them. */
    private boolean declared;
    /** Those that go straight into a column or are compared with one. A null there fits any plan. */
    private final BitSet inert = new BitSet();

    ParameterValues(int count, List<Statement> statements) {
        values = new Object[count];
        types = new DataType[count];
        classes = new Class<?>[count];
        for (Statement statement : statements) {
            if (statement instanceof Statement.Update update) {
                update.assignments().forEach(assignment -> noteInert(assignment.value()));
                noteCompared(update.where());
            } else if (statement instanceof Statement.Delete delete) {
                noteCompared(delete.where());
            } else if (statement instanceof Select query) {
                noteCompared(query.where());
            } else if (statement instanceof Statement.Insert insert) {
                List<List<Expr>> rows = insert.source().bareValues();
                if (rows != null) rows.forEach(row -> row.forEach(this::noteInert));
            }
        }
    }

    private void noteCompared(@Nullable Expr condition) {
        if (!(condition instanceof Expr.Operator operator)) return;
        List<Expr> operands = operator.operands();
        if (operator.name().equals("and")) operands.forEach(this::noteCompared);
        else if (operator.name().equals("=") && operands.get(0) instanceof Expr.Name) noteInert(operands.get(1));
    }

    private void noteInert(Expr value) {
        if (value instanceof Expr.Parameter parameter) inert.set(parameter.index());
    }

    /** Fixes the types. A parameter that is left without one is given as a string. */
    void declare(@Nullable DataType[] fixed) {
        types = Arrays.copyOf(fixed, values.length);
        declared = true;
    }

    void bind(@Nullable Object[] given) {
        if (declared) {
            System.arraycopy(given, 0, values, 0, values.length);
            return;
        }
        typesCopied = false;
        if (given.length != values.length) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "the statement has " + values.length + " parameters, but " + given.length + " values were given");
        }
        for (int i = 0; i < values.length; i++) {
            Object value = given[i];
            if (value == null || value instanceof TypedNull) {
                if (!inert.get(i)) retype(i, typeOf(value), null);
                values[i] = null;
            } else {
                // The class of an array does not tell its type.
                if (classOf(value) != classes[i])
                    retype(
                            i,
                            typeOf(value),
                            value instanceof TypedArray || value instanceof List ? null : classOf(value));
                values[i] = value instanceof Long || value instanceof Integer ? value : checked(value);
            }
        }
    }

    /** Lets go of the values, which may be large. */
    void clear() {
        Arrays.fill(values, null);
    }

    /** The types with those of nulls left open. */
    @Nullable
    DataType[] typesOfValues() {
        if (declared) return types;
        @Nullable DataType[] known = types.clone();
        for (int i = 0; i < known.length; i++) {
            if (values[i] == null) known[i] = null;
        }
        return known;
    }

    /** Takes the types that a plan had to be made for, so that a value in a null's place brings a new plan. */
    void loosen(@Nullable DataType[] looser) {
        types = looser;
        Arrays.fill(classes, null);
    }

    private void retype(int index, @Nullable DataType type, @Nullable Class<?> foundFrom) {
        classes[index] = foundFrom;
        if (Objects.equals(types[index], type)) return;
        if (!typesCopied) types = types.clone();
        typesCopied = true;
        types[index] = type;
    }

    private static Class<?> classOf(Object value) {
        return value instanceof StreamedValue streamed ? streamed.kind().valueClass() : value.getClass();
    }

    /** Null for a parameter that takes its type from where it stands. */
    static @Nullable DataType typeOf(@Nullable Object value) {
        if (value == null
                || value instanceof UntypedText
                || value instanceof UntypedTime
                || value instanceof UntypedStream) return null;
        if (value instanceof StreamedValue streamed) return DataType.of(streamed.kind());
        if (value instanceof TypedNull absent) return absent.type();
        if (value instanceof TypedArray array) return array.type();
        return value instanceof ZonedDate ? DataType.DATE : Values.typeOf(value);
    }

    /** Rounds a time to microseconds, and refuses what its type cannot hold, such as text with half a character. */
    private static Object checked(Object value) {
        if (value instanceof StreamedValue || value instanceof UntypedTime) return value;
        if (value instanceof UntypedStream untyped) return untyped.text();
        if (value instanceof TypedArray array) return Values.convert(array.elements(), array.type());
        if (value instanceof String text) return Values.parse(DataType.TEXT, text);
        if (value instanceof UntypedText untyped) return checked(untyped.text());
        if (value instanceof ZonedDate zoned) return new ZonedDate((LocalDate) checked(zoned.date()), zoned.start());
        if (value instanceof BigDecimal number) return SqlTypes.NUMERIC.fit(number, DataType.NUMERIC, null);
        return Values.convert(value, Values.typeOf(value));
    }
}
