package dev.sengi.schema;

import dev.sengi.error.SengiException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A computation over one row: an index key or predicate, a default or a check. It is stored as this tree, so any
 * process can evaluate it without the application's classes. Immutable. Its columns, functions and types are checked
 * when the definition that holds it is created.
 */
public sealed interface Expression {
    /** The value of the named column. */
    record ColumnRef(String name) implements Expression {}

    /**
     * A constant.
     *
     * @param type null for a quoted string or a null, which takes its type from where it stands
     * @param text the value in PostgreSQL's text form, or null for SQL's null
     */
    record Literal(@Nullable DataType type, @Nullable String text) implements Expression {}

    /** A function or an operator, by its SQL name, applied to arguments. */
    record Call(String function, List<Expression> arguments) implements Expression {
        /** Copies the arguments. */
        public Call {
            arguments = List.copyOf(arguments);
        }
    }

    /** A conversion to another type. */
    record Cast(Expression operand, DataType type) implements Expression {}

    /** The value of the named column. */
    static Expression column(String name) {
        return new ColumnRef(name);
    }

    /**
     * A constant. A string is like a quoted one in SQL, which takes its type from where it stands; an enum is its name.
     *
     * @param value null, an enum, or of a type's {@linkplain DataType.Kind#valueClass value class}
     * @throws SengiException 42804 for any other class
     */
    static Expression value(@Nullable Object value) {
        return Literals.of(value);
    }

    /**
     * A function or operator by its SQL name, such as {@code coalesce}, {@code +} or {@code like}. Here and below, an
     * operand is an expression, or else a {@linkplain #value value}: a string is text, never a column's name.
     */
    static Expression call(String function, @Nullable Object... operands) {
        return new Call(function, Arrays.stream(operands).map(Literals::operand).toList());
    }

    /** The time at which the transaction began. */
    static Expression now() {
        return call("now");
    }

    /** A new random UUID each time. */
    static Expression randomUuid() {
        return call("gen_random_uuid");
    }

    /** This text in lower case. */
    default Expression lower() {
        return call("lower", this);
    }

    /** Whether this is null. */
    default Expression isNull() {
        return call("is null", this);
    }

    /** Whether this is not null. */
    default Expression isNotNull() {
        return call("is not null", this);
    }

    /** Whether this equals the operand. */
    default Expression eq(Object operand) {
        return call("=", this, operand);
    }

    /** Whether this differs from the operand. */
    default Expression ne(Object operand) {
        return call("<>", this, operand);
    }

    /** Whether this is less than the operand. */
    default Expression lt(Object operand) {
        return call("<", this, operand);
    }

    /** Whether this is at most the operand. */
    default Expression le(Object operand) {
        return call("<=", this, operand);
    }

    /** Whether this is greater than the operand. */
    default Expression gt(Object operand) {
        return call(">", this, operand);
    }

    /** Whether this is at least the operand. */
    default Expression ge(Object operand) {
        return call(">=", this, operand);
    }

    /** Whether this equals one of the operands. */
    default Expression in(Object... operands) {
        return call(
                "in", Stream.concat(Stream.of(this), Arrays.stream(operands)).toArray());
    }

    /** Whether both conditions hold. */
    default Expression and(Expression other) {
        return chain("and", other);
    }

    /** Whether either condition holds. */
    default Expression or(Expression other) {
        return chain("or", other);
    }

    /** The opposite of this condition. */
    default Expression not() {
        return call("not", this);
    }

    /** Extends a chain in place of nesting it, because depth is limited. */
    private Expression chain(String operator, Expression next) {
        List<Expression> terms =
                this instanceof Call call && call.function().equals(operator) ? call.arguments() : List.of(this);
        return new Call(operator, Stream.concat(terms.stream(), Stream.of(next)).toList());
    }
}
