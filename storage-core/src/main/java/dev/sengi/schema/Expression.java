package dev.sengi.schema;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A computation over one row: an index key or predicate, a default or a check. It is stored as this tree, so any
 * process can evaluate it without the application's classes.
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
}
