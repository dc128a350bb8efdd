package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call whose overload has been chosen.
 *
 * @param arguments converted to the parameters' types
 * @param type that of the result, or of each value of a set
 */
public record ResolvedCall(Signature signature, List<Scalar> arguments, DataType type) {
    /** The call of an ordinary function, as an expression. */
    Scalar toScalar() {
        if (!(signature.implementation() instanceof Signature.ScalarBuilder builder)) {
            throw new SengiException(
                    SqlState.UNDEFINED_FUNCTION,
                    "function " + signature.name() + " does not give one value for one row, so it cannot stand here");
        }
        return builder.build(this);
    }

    /** Starts an aggregate for one group. */
    public RowAccumulator start() {
        return ((Signature.Aggregation) signature.implementation()).start(this);
    }

    public boolean collects() {
        return signature.implementation() instanceof Signature.Collecting;
    }

    public boolean isOrderedSet() {
        return signature.implementation() instanceof Signature.OrderedSet;
    }

    /** Evaluates the arguments of a set-returning function, and starts it. For most, a null argument gives no values. */
    public Iterator<? extends @Nullable Object> open(@Nullable Object[] row, Context context) {
        if (signature.implementation() instanceof Signature.NullTakingGenerator generator)
            return generator.open(ArrayFunctions.valuesOf(arguments, row, context), context);
        Object[] values = valuesUnlessNull(row, context);
        return values == null
                ? Collections.emptyIterator()
                : ((Signature.Generator) signature.implementation()).open(values, context);
    }

    Object @Nullable [] valuesUnlessNull(@Nullable Object[] row, Context context) {
        Object[] values = new Object[arguments.size()];
        boolean anyNull = false;
        for (int i = 0; i < values.length; i++) {
            Object value = arguments.get(i).evaluate(row, context);
            if (value == null) anyNull = true;
            else values[i] = value;
        }
        return anyNull ? null : values;
    }
}
