package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Functions;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.SetFunction;
import dev.sengi.expression.Subscripts;
import dev.sengi.expression.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineDefinition.Parameter;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A bound call of a stored function. It is never immutable, since it needs its session and may be replaced. */
final class StoredCall implements Scalar {
    /** As they were written. */
    final List<Term> operands;

    private final RoutineChoice choice;
    private final List<Scalar> arguments = new ArrayList<>();
    private final boolean strict;
    private final boolean changing;
    private final Session session;
    private RoutineCall call;
    private RoutineCall.@Nullable Body body;

    /** What makes two calls the same. */
    private record Name(int id, List<Integer> places, String shown) {
        @Override
        public String toString() {
            return shown;
        }
    }

    StoredCall(BindContext context, RoutineChoice choice, List<Term> operands) {
        this.choice = choice;
        this.operands = operands;
        session = context.session;
        call = choice.call(session.catalog());
        RoutineDefinition definition = definition();
        for (int i = 0; i < definition.parameters().size(); i++) {
            Parameter parameter = definition.parameters().get(i);
            if (definition.procedure() || parameter.mode().isInput())
                arguments.add(argument(context, parameter, call.parameterTypes().get(i)));
        }
        strict = definition.isStrict();
        changing = definition.volatility() == Volatility.VOLATILE
                || arguments.stream().anyMatch(Scalar::isVolatile);
        context.routines.add(choice.routine().id());
        context.callsVolatileRoutine |= definition.volatility() == Volatility.VOLATILE;
    }

    /** For the next of the parameters that take one. */
    private Scalar argument(BindContext context, Parameter parameter, DataType type) {
        List<Scalar> given = new ArrayList<>();
        for (int i = 0; i < choice.places().size(); i++) {
            if (choice.places().get(i) == arguments.size())
                given.add(choice.arguments().get(i));
        }
        if (given.isEmpty()) return StandaloneExpressions.defaultOf(context, parameter.defaultValue(), type);
        boolean packed = choice.packs() && parameter.mode() == RoutineStatement.Mode.VARIADIC;
        return packed ? Scalars.cast(Scalars.call(Subscripts.CONSTRUCTOR, given), type) : given.get(0);
    }

    /**
     * Binds a call's arguments and chooses its function. Null, having bound nothing, if no stored function has the name.
     * If a built-in one fits better, the result is null too, and the arguments have been added to {@code bound}.
     */
    static @Nullable StoredCall bind(
            BindContext context, ExpressionBinder binder, Expr.Call written, boolean procedure, List<Term> bound) {
        CatalogView catalog = context.session.catalog();
        List<StoredRoutine> stored = StoredRoutine.named(catalog, written.name());
        String schema = SchemaNames.schemaOf(written.name());
        if (stored.isEmpty()
                && !procedure
                && (schema == null || Functions.BUILT_IN.exists(RoutineReferences.builtInName(written.name()))))
            return null;
        if (stored.isEmpty()
                && schema != null
                && !schema.equals("pg_temp")
                && !schema.equals("information_schema")
                && catalog.schema(schema) == null)
            throw new SengiException(SqlState.INVALID_SCHEMA_NAME, "schema \"" + schema + "\" does not exist");
        List<String> names = new ArrayList<>();
        for (Expr argument : written.arguments()) {
            Expr value = argument instanceof Expr.NamedArgument named ? named.value() : argument;
            boolean output = isOutput(value, context);
            if (output && !procedure) continue;
            names.add(argument instanceof Expr.NamedArgument named ? named.name() : "");
            bound.add(output ? Term.constant(null, null) : binder.bind(value));
        }
        RoutineChoice choice = RoutineChoice.among(stored, written.name(), Term.scalars(bound), names, catalog);
        if (procedure != (choice != null && choice.routine().definition().procedure()))
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    SchemaNames.display(written.name())
                            + (procedure
                                    ? " is not a procedure; call a function with SELECT"
                                    : " is a procedure; run it with CALL"));
        if (choice == null) return null;
        if (context.newView != null) context.newView.noteCall(written, choice.routine());
        return new StoredCall(context, choice, List.copyOf(bound));
    }

    static List<Expr> withoutOutputs(List<Expr> arguments, BindContext context) {
        return arguments.stream()
                .filter(argument -> !isOutput(argument, context))
                .toList();
    }

    /** That is how a driver fills the place of an output parameter. */
    private static boolean isOutput(Expr argument, BindContext context) {
        return argument instanceof Expr.Parameter parameter
                && SqlTypes.VOID.type().equals(context.parameterTypes[parameter.index()]);
    }

    RoutineDefinition definition() {
        return choice.routine().definition();
    }

    Object name() {
        return new Name(
                choice.routine().id(),
                choice.places(),
                choice.routine().object().name());
    }

    Term term() {
        return Term.of(Term.Kind.ROUTINE, name(), operands, this);
    }

    /** The value of a {@code call}. Its type has the procedure's outputs for fields, if there are any. */
    Term invocation() {
        Scalar invocation = new Scalar() {
            @Override
            public DataType type() {
                return call.result();
            }

            @Override
            public Object evaluate(@Nullable Object[] frame, Context context) {
                return new RoutineCall.Invocation(call, values(frame, context), choice.places());
            }

            @Override
            public boolean isImmutable() {
                return false;
            }

            @Override
            public boolean isVolatile() {
                return true;
            }
        };
        return term().with(invocation);
    }

    /** For a function that returns {@code record}, whose caller says what its fields are. */
    void defineColumns(RecordFields fields) {
        if (!call.result().equals(DataType.RECORD))
            throw new SengiException(
                    SqlState.SYNTAX_ERROR,
                    "a column definition list is only allowed for a function that returns \"record\" and has no output parameters");
        call = new RoutineCall(call.routine(), call.parameterTypes(), SqlTypes.RECORD.withFields(fields));
    }

    /** Its result as rows, with a column for each field. */
    SetFunction asRows() {
        RecordFields fields = call.fields();
        List<Parameter> outputs = definition().outputs();
        String only = outputs.size() == 1 && !outputs.get(0).name().isEmpty()
                ? outputs.get(0).name()
                : null;
        List<SetFunction.Output> columns = fields == null
                ? List.of(new SetFunction.Output(only, call.result()))
                : IntStream.range(0, fields.names().size())
                        .mapToObj(i -> new SetFunction.Output(
                                fields.names().get(i), fields.types().get(i)))
                        .toList();
        if (columns.isEmpty())
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "a function cannot give rows without columns");
        if (definition().returnsSet()) {
            return new SetFunction(columns, (frame, context) -> {
                @Nullable Object[] values = values(frame, context);
                return isSkipped(values) ? Collections.emptyIterator() : body().rows(values, context);
            });
        }
        return new SetFunction(columns, (frame, context) -> {
            Object value = evaluate(frame, context);
            @Nullable
            Object[] row = fields == null
                    ? new @Nullable Object[] {value}
                    : value instanceof RecordValue record ? record.values().toArray() : new Object[columns.size()];
            return Collections.<@Nullable Object[]>singletonList(row).iterator();
        });
    }

    private @Nullable Object[] values(@Nullable Object[] frame, Context context) {
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) values[i] = arguments.get(i).evaluate(frame, context);
        return values;
    }

    private boolean isSkipped(@Nullable Object[] values) {
        return strict && Arrays.asList(values).contains(null);
    }

    private RoutineCall.Body body() {
        if (body == null) body = ((RoutineCall.Runner) session.routines()).bodyOf(call);
        return body;
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
        @Nullable Object[] values = values(frame, context);
        return isSkipped(values) ? null : body().value(values, context);
    }

    @Override
    public DataType type() {
        return call.result();
    }

    @Override
    public boolean isImmutable() {
        return false;
    }

    @Override
    public boolean isVolatile() {
        return changing;
    }
}
