package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;

import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An entry that is being added to the table of {@link Functions}. The method that gives it its body adds it. A body
 * takes and returns the value classes of the declared types, and unless it says otherwise a null argument gives null
 * without reaching it.
 */
public final class FunctionDeclaration {
    /** A body that takes all the arguments, and may ask the context for the time, the zone or the session. */
    @FunctionalInterface
    public interface Body<A extends @Nullable Object> {
        @Nullable
        Object apply(A[] arguments, Context context);
    }

    private final Consumer<Signature> table;
    private final String name;
    private final Volatility volatility;
    private final List<DeclaredType> parameters;
    private boolean variadic;
    private boolean winsTies;

    FunctionDeclaration(Consumer<Signature> table, String name, Volatility volatility, List<DeclaredType> parameters) {
        this.table = table;
        this.name = name;
        this.volatility = volatility;
        this.parameters = parameters;
    }

    /** The last parameter takes one argument or more. */
    public FunctionDeclaration variadic() {
        variadic = true;
        return this;
    }

    /** See {@link Signature#winsTies}. */
    public FunctionDeclaration winningTies() {
        winsTies = true;
        return this;
    }

    /** A body of one argument. */
    @SuppressWarnings("unchecked") // The argument has been converted to the declared type.
    public <A> void returns(DeclaredType result, Function<A, ?> body) {
        requireArity(1);
        builds(
                result,
                call -> Computed.unary(
                        call.type(), volatility, call.arguments().get(0), (Function<Object, Object>) body));
    }

    /** A body of two arguments. Both are evaluated, even if the first is null. */
    @SuppressWarnings("unchecked") // The arguments have been converted to the declared types.
    public <A, B> void returns(DeclaredType result, BiFunction<A, B, ?> body) {
        requireArity(2);
        builds(
                result,
                call -> Computed.binary(
                        call.type(),
                        volatility,
                        call.arguments().get(0),
                        call.arguments().get(1),
                        (BiFunction<Object, Object, Object>) body));
    }

    /** As a body of two arguments, which does what the operator says of itself. */
    @SuppressWarnings("unchecked") // The arguments have been converted to the declared types.
    <A, B> void applies(DeclaredType result, Operator operator, BiFunction<A, B, ?> body) {
        requireArity(2);
        builds(
                result,
                call -> Computed.applying(
                        operator,
                        Computed.binary(
                                call.type(),
                                volatility,
                                call.arguments().get(0),
                                call.arguments().get(1),
                                (BiFunction<Object, Object, Object>) body)));
    }

    /** A body of any number of arguments. All are evaluated, even after a null. */
    public void computes(DeclaredType result, Body<Object> body) {
        builds(
                result,
                call -> Computed.strict(call.type(), volatility, call.arguments(), (row, context) -> {
                    Object[] values = call.valuesUnlessNull(row, context);
                    return values == null ? null : body.apply(values, context);
                }));
    }

    /** A body that is given nulls too. */
    public void computesWithNulls(DeclaredType result, Body<@Nullable Object> body) {
        builds(
                result,
                call -> Computed.of(call.type(), volatility, call.arguments(), (row, context) -> {
                    @Nullable Object[] values = new Object[call.arguments().size()];
                    for (int i = 0; i < values.length; i++)
                        values[i] = call.arguments().get(i).evaluate(row, context);
                    return body.apply(values, context);
                }));
    }

    /** For a function that needs its arguments' types, or prepares something once for a constant argument. */
    public void builds(DeclaredType result, Signature.ScalarBuilder builder) {
        add(result, builder);
    }

    /** A set-returning function. */
    public void generates(DeclaredType result, Signature.Generator generator) {
        add(result, generator);
    }

    /** An aggregate. */
    public void accumulates(DeclaredType result, Signature.Aggregation aggregation) {
        add(result, aggregation);
    }

    /** An aggregate such as {@code string_agg}; see {@link Signature.Collecting}. */
    public void collects(DeclaredType result, Signature.Collecting aggregation) {
        add(result, aggregation);
    }

    /** An aggregate such as {@code percentile_cont}; see {@link Signature.OrderedSet}. */
    public void accumulatesWithinGroup(DeclaredType result, Signature.OrderedSet aggregation) {
        add(result, aggregation);
    }

    /** A set-returning function that names its columns; see {@link Signature.TableGenerator}. */
    public void generatesRows(List<SetFunction.Output> columns, Signature.Generator generator) {
        add(
                columns.size() > 1
                        ? SqlTypes.RECORD
                        : SqlTypes.of(columns.get(0).type()),
                new Signature.TableGenerator(columns, generator));
    }

    /** An overload that is refused with 0A000. */
    public void refused(String message) {
        add(ANY, new Signature.Refusal(message));
    }

    private void requireArity(int count) {
        if (variadic || parameters.size() != count)
            throw new IllegalStateException("The body of " + name + " does not fit its parameters.");
    }

    private void add(DeclaredType result, Signature.Implementation implementation) {
        table.accept(new Signature(name, parameters, variadic, winsTies, result, volatility, implementation));
    }
}
