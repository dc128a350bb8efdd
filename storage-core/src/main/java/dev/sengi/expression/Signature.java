package dev.sengi.expression;

import dev.sengi.type.DeclaredType;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One entry in the table of {@link Functions}.
 *
 * @param variadic whether the last parameter takes one argument or more
 * @param winsTies whether it is chosen where PostgreSQL's rules find several that fit, if some argument has a type
 */
public record Signature(
        String name,
        List<DeclaredType> parameters,
        boolean variadic,
        boolean winsTies,
        DeclaredType result,
        Volatility volatility,
        Implementation implementation) {
    /** What a call does once it is resolved. */
    public sealed interface Implementation {}

    /** Builds the expression that computes one value. */
    @FunctionalInterface
    public non-sealed interface ScalarBuilder extends Implementation {
        Scalar build(ResolvedCall call);
    }

    /** Starts an aggregate for one group. */
    @FunctionalInterface
    public non-sealed interface Aggregation extends Implementation {
        Accumulator start(ResolvedCall call);
    }

    /** Gives a set of values for the arguments, none of which is null. */
    @FunctionalInterface
    public non-sealed interface Generator extends Implementation {
        Iterator<? extends @Nullable Object> open(Object[] arguments, Context context);
    }

    /** PostgreSQL has this overload and Sengi does not. It is listed so that no other is chosen in its place. */
    public record Refusal(String message) implements Implementation {}

    boolean takes(int count) {
        return variadic ? count >= parameters.size() : count == parameters.size();
    }

    DeclaredType parameterAt(int position) {
        return parameters.get(Math.min(position, parameters.size() - 1));
    }
}
