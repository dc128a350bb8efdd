package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What defaults and checks need of stored functions. */
public interface RoutineCalls {
    /** Runs a function whose first parameters take these arguments. */
    @Nullable
    Object call(int routineId, List<DataType> types, @Nullable Object[] arguments);

    /** Chooses and locks the function that a call means, and gives its {@linkplain RoutineReferences stored form}; null if that is a built-in one. */
    @Nullable
    Expression resolve(Expression.Call written, List<Scalar> arguments);

    /** How many triggers are running within one another. */
    int triggerDepth();
}
