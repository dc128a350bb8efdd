package dev.sengi.expression;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression that is computed from others by a built-in function or operator, as the executor may look into it. */
public interface Composite extends Scalar {
    /** All that it may evaluate. It reads the row only through these. */
    List<Scalar> operands();

    /** Whether it asks the session for something itself, whatever its operands do. */
    boolean needsSession();

    /** What it applies to the operands, in their order; null if that is any other function. */
    @Nullable
    Operator operator();
}
