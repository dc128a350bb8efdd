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
        RowAccumulator start(ResolvedCall call);
    }

    /**
     * An aggregate whose result depends on the order of its rows, and whose state may grow with them. They wait in a
     * sort, so that only one group's state is in memory at a time.
     */
    @FunctionalInterface
    public interface Collecting extends Aggregation {}

    /**
     * An aggregate that is written with {@code within group}. The sorted value is its last argument, and it gets no row
     * in which that is null.
     */
    @FunctionalInterface
    public interface OrderedSet extends Aggregation {}

    /** A set-returning function that names its columns. If there are several, each of its values is an array of them. */
    public record TableGenerator(List<SetFunction.Output> columns, Generator rows) implements Generator {
        @Override
        public Iterator<? extends @Nullable Object> open(Object[] arguments, Context context) {
            return rows.open(arguments, context);
        }
    }

    /** Gives a set of values for the arguments, none of which is null. */
    @FunctionalInterface
    public non-sealed interface Generator extends Implementation {
        Iterator<? extends @Nullable Object> open(Object[] arguments, Context context);
    }

    /** A generator that is given nulls too. */
    @FunctionalInterface
    public interface NullTakingGenerator extends Generator {
        @Override
        Iterator<? extends @Nullable Object> open(@Nullable Object[] arguments, Context context);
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
