package dev.sengi.sql.syntax;

import dev.sengi.expression.Functions;
import dev.sengi.schema.DataType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression as written. Operators and functions go by the names that {@link dev.sengi.expression} gives them. */
public sealed interface Expr {
    /** A column, perhaps behind its table's name. */
    record Name(@Nullable String table, String column) implements Expr {}

    /** All columns, or all of one table's. */
    record Star(@Nullable String table) implements Expr {}

    /** A constant, with no type if it is a quoted string or a null. */
    record Constant(@Nullable DataType type, @Nullable String text) implements Expr {}

    /** The {@code ?} at this place in the whole text, from 0. */
    record Parameter(int index) implements Expr {}

    /** An operator, or a form such as {@code case} or {@code between}. */
    record Operator(String name, List<Expr> operands) implements Expr {}

    /** A call by name; {@code count(*)} has a {@link Star} for its argument. */
    record Call(String name, List<Expr> arguments, boolean distinct) implements Expr {
        public boolean isAggregate() {
            return Functions.BUILT_IN.isAggregate(name);
        }

        public boolean returnsSet() {
            return Functions.BUILT_IN.returnsSet(name);
        }
    }

    /**
     * A call with clauses that only an aggregate or a window function takes.
     *
     * @param withinGroup whether the order is that of {@code within group}
     */
    record Aggregation(
            Call call,
            List<Select.Order> order,
            boolean withinGroup,
            @Nullable Expr filter,
            @Nullable Window over) implements Expr {}

    /** An argument that is given by name, as in {@code rate => 2}. */
    record NamedArgument(String name, Expr value) implements Expr {}

    /** What follows the word {@code call}. */
    record ProcedureCall(Call call) implements Expr {}

    /** A field of a record, or with no name, all of them. */
    record FieldOf(Expr record, @Nullable String name) implements Expr {}

    /** A row constructor. */
    record RowValue(List<Expr> items) implements Expr {}

    /** A comparison with {@code any} or {@code all} of a subquery's rows. */
    record Quantified(Expr value, String operator, boolean all, Select query) implements Expr {}

    /** A conversion. */
    record Cast(Expr operand, DataType type) implements Expr {}

    /** A subquery that gives one value. */
    record ScalarQuery(Select query) implements Expr {}

    /** One of the columns of the subquery in {@code set (a, b) = (select ...)}, which must have so many. */
    record QueryColumn(Select query, int index, int width) implements Expr {}

    /** The array of the values that a subquery gives. */
    record ArrayQuery(Select query) implements Expr {}

    /** An {@code exists}. */
    record Exists(Select query) implements Expr {}

    /** An {@code in} with a subquery. */
    record InQuery(Expr value, Select query) implements Expr {}

    /** The word {@code default}, in place of a value to store. */
    record Default() implements Expr {}

    /** An operator with its operands. */
    static Expr operator(String name, Expr... operands) {
        return new Operator(name, List.of(operands));
    }
}
