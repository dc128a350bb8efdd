package dev.sengi.sql.exec;

import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.Scalar;
import dev.sengi.type.SqlType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One aggregate to compute, with its clauses. */
public final class AggregateCall {
    final ResolvedCall function;
    final Scalar[] arguments;
    final boolean distinct;

    /** Null if the rows can go to the accumulator as they come. */
    final @Nullable KeyMaker order;

    /** Where the result goes in the row of results. */
    final int position;

    final @Nullable Scalar filter;
    final List<SqlType<?>> argumentTypes;
    private final boolean orderedSet;

    public AggregateCall(
            ResolvedCall function, boolean distinct, @Nullable KeyMaker order, @Nullable Scalar filter, int position) {
        this.function = function;
        this.distinct = distinct;
        this.order = order;
        this.filter = filter;
        this.position = position;
        arguments = function.arguments().toArray(Scalar[]::new);
        argumentTypes = distinct ? KeyMaker.typesOf(function.arguments()) : List.of();
        orderedSet = function.isOrderedSet();
    }

    /** Computes the arguments for the rows in the frame. Returns false if the aggregate leaves those out. */
    boolean read(Execution run, @Nullable Object[] values) {
        if (!run.holds(filter)) return false;
        for (int i = 0; i < arguments.length; i++) values[i] = run.value(arguments[i]);
        return !orderedSet || values[values.length - 1] != null;
    }
}
