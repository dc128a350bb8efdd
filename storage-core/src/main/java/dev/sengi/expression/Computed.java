package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An inner node of a compiled expression. It is as changeable as the most changeable of its operands. */
final class Computed implements Composite {
    /** The deepest nesting of calls. Evaluation recurses, and must fit a small stack. */
    static final int MAX_DEPTH = 500;

    private static final @Nullable Object[] NO_ROW = {};

    /** The context in which constants are computed. No statement can be cancelled here, so long work is left for the run. */
    private static final class Folding implements Context {
        private static final int MAX_CHECKS = 64;
        private int checks;

        @Override
        public Instant transactionTime() {
            throw new IllegalStateException("An immutable expression asked for the time.");
        }

        @Override
        public void checkCancelled() {
            if (++checks > MAX_CHECKS) throw new CancellationException();
        }
    }

    /** Evaluates the operands that it needs, and computes the result. */
    @FunctionalInterface
    interface Body {
        @Nullable
        Object evaluate(@Nullable Object[] row, Context context);
    }

    private final DataType type;
    private final Body body;
    private final boolean immutable;
    private final boolean changing;
    private final int depth;
    private final boolean needsSession;
    private List<Scalar> operands;
    private @Nullable Operator operator;

    /** Why the first constant part that cannot be computed fails, if there is one. */
    private @Nullable SengiException failure;

    private Computed(DataType type, Volatility own, List<Scalar> operands, Body body) {
        boolean allImmutable = own == Volatility.IMMUTABLE;
        boolean anyVolatile = own == Volatility.VOLATILE;
        int deepest = 0;
        for (Scalar operand : operands) {
            allImmutable &= operand.isImmutable();
            anyVolatile |= operand.isVolatile();
            if (operand instanceof Computed inner) deepest = Math.max(deepest, inner.depth);
            if (failure == null) failure = failureOf(operand);
        }
        this.type = type;
        this.operands = operands;
        this.needsSession = own != Volatility.IMMUTABLE;
        this.body = body;
        this.immutable = allImmutable;
        this.changing = anyVolatile;
        this.depth = deepest + 1;
        // A call may add a conversion and a negation of its own.
        if (depth > 3 * MAX_DEPTH) throw CallErrors.tooDeep();
    }

    /** Says of a node that has just been made which operator it applies. A constant stays as it is. */
    static Scalar applying(Operator operator, Scalar made) {
        if (made instanceof Computed node) node.operator = operator;
        return made;
    }

    /** As {@link #applying(Operator, Scalar)}, for a node that was made from other operands than the operator's. */
    static Scalar applying(Operator operator, List<Scalar> operands, Scalar made) {
        if (made instanceof Computed node) node.operands = operands;
        return applying(operator, made);
    }

    static @Nullable SengiException failureOf(Scalar scalar) {
        return scalar instanceof Computed computed ? computed.failure : null;
    }

    /** A node, or its value if that can be had now. The operands are those that the body may evaluate. */
    static Scalar of(DataType type, Volatility own, List<Scalar> operands, Body body) {
        if (own == Volatility.IMMUTABLE && operands.stream().allMatch(Scalars::isConstant)) {
            try {
                return new Constant(type, body.evaluate(NO_ROW, new Folding()));
            } catch (CancellationException tooLong) {
                return new Computed(type, own, operands, body);
            } catch (SengiException failure) {
                // Not thrown yet, since it may stand in a branch that is never taken.
                Computed failing = new Computed(type, own, operands, body);
                failing.failure = failure;
                return failing;
            }
        }
        return new Computed(type, own, operands, body);
    }

    static Scalar of(DataType type, List<Scalar> operands, Body body) {
        return of(type, Volatility.IMMUTABLE, operands, body);
    }

    /** For a body that gives null for any null. As in PostgreSQL, a null constant then keeps the other operands from being evaluated. */
    static Scalar strict(DataType type, Volatility own, List<Scalar> operands, Body body) {
        boolean isNull = operands.stream()
                        .anyMatch(operand ->
                                operand instanceof Constant && operand.evaluate(NO_ROW, new Folding()) == null)
                && operands.stream().allMatch(operand -> failureOf(operand) == null);
        return isNull ? new Constant(type, null) : of(type, own, operands, body);
    }

    /** A function that gives null for null. */
    static Scalar unary(DataType type, Volatility own, Scalar operand, Function<Object, Object> function) {
        return of(type, own, List.of(operand), (row, context) -> {
            Object value = operand.evaluate(row, context);
            return value == null ? null : function.apply(value);
        });
    }

    static Scalar unary(DataType type, Scalar operand, Function<Object, Object> function) {
        return unary(type, Volatility.IMMUTABLE, operand, function);
    }

    /** A function that gives null if either operand is null. */
    static Scalar binary(
            DataType type, Volatility own, Scalar left, Scalar right, BiFunction<Object, Object, Object> function) {
        return strict(type, own, List.of(left, right), (row, context) -> {
            Object a = left.evaluate(row, context);
            Object b = right.evaluate(row, context);
            return a == null || b == null ? null : function.apply(a, b);
        });
    }

    static Scalar binary(DataType type, Scalar left, Scalar right, BiFunction<Object, Object, Object> function) {
        return binary(type, Volatility.IMMUTABLE, left, right, function);
    }

    @Override
    public DataType type() {
        return type;
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] row, Context context) {
        return body.evaluate(row, context);
    }

    @Override
    public boolean isImmutable() {
        return immutable;
    }

    @Override
    public boolean isVolatile() {
        return changing;
    }

    @Override
    public List<Scalar> operands() {
        return operands;
    }

    @Override
    public boolean needsSession() {
        return needsSession;
    }

    @Override
    public @Nullable Operator operator() {
        return operator;
    }
}
