package dev.sengi.expression;

import dev.sengi.type.DeclaredType;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * A table of functions, operators and aggregates, by their names in lower case. It is filled once, by one class for each
 * family, and only read afterwards.
 */
public final class Functions {
    /** Those that need no module but this one, and so may stand in a default, a check or an index. */
    public static final Functions BUILT_IN = new Functions().extendedBy(functions -> {
        SpecialForms.declare(functions);
        EnumFunctions.declare(functions);
        NumberFunctions.declare(functions);
        ExactMathFunctions.declare(functions);
        FloatMathFunctions.declare(functions);
        TextFunctions.declare(functions);
        LikePattern.declare(functions);
        TextPartFunctions.declare(functions);
        FormatFunctions.declare(functions);
        RegexFunctions.declare(functions);
        ByteaFunctions.declare(functions);
        DigestFunctions.declare(functions);
        NetworkFunctions.declare(functions);
        SummaryFunctions.declare(functions);
        StatisticsFunctions.declare(functions);
        TimeFunctions.declare(functions);
        UuidFunctions.declare(functions);
        SessionFunctions.declare(functions);
        SequenceFunctions.declare(functions);
        RoutineReferences.declare(functions);
        CatalogSets.declare(functions);
        AggregateFunctions.declare(functions);
        SeriesFunctions.declare(functions);
        ArrayFunctions.declare(functions);
        Subscripts.declare(functions);
        SpreadArray.declare(functions);
        JsonFunctions.declare(functions);
        JsonConstructors.declare(functions);
        JsonPathFunctions.declare(functions);
        JsonRecords.declare(functions);
        ArrayAndJsonAggregates.declare(functions);
    });

    /** A construct with its own rules for types, or that evaluates only some of its operands. */
    private record SpecialForm(int fewest, int most, Function<List<Scalar>, Scalar> build) {}

    private final Map<String, List<Signature>> overloads = new HashMap<>();
    private final Map<String, SpecialForm> forms = new HashMap<>();
    private boolean complete;

    private Functions() {}

    /** A new table with these entries and those that the family declares. */
    public Functions extendedBy(Consumer<Functions> family) {
        Functions extended = new Functions();
        signatures().forEach(extended::add);
        extended.forms.putAll(forms);
        family.accept(extended);
        extended.complete = true;
        return extended;
    }

    public FunctionDeclaration immutable(String name, DeclaredType... parameters) {
        return declare(name, Volatility.IMMUTABLE, parameters);
    }

    public FunctionDeclaration stable(String name, DeclaredType... parameters) {
        return declare(name, Volatility.STABLE, parameters);
    }

    public FunctionDeclaration declare(String name, Volatility volatility, DeclaredType... parameters) {
        return new FunctionDeclaration(this::add, name, volatility, List.of(parameters));
    }

    void specialForm(String name, int fewest, int most, Function<List<Scalar>, Scalar> build) {
        forms.put(name, new SpecialForm(fewest, most, build));
    }

    private void add(Signature signature) {
        if (complete)
            throw new IllegalStateException(
                    "The table is in use; declare " + signature.name() + " through extendedBy.");
        List<Signature> others = overloads.computeIfAbsent(signature.name(), name -> new ArrayList<>());
        for (Signature other : others) {
            if (other.parameters().equals(signature.parameters()))
                throw new IllegalStateException(signature.name() + signature.parameters() + " is declared twice.");
        }
        others.add(signature);
    }

    /** Every overload, in no particular order. */
    public List<Signature> signatures() {
        return overloads.values().stream().flatMap(List::stream).toList();
    }

    /** The names of the overloads and of the special forms. */
    public Set<String> names() {
        Set<String> names = new TreeSet<>(overloads.keySet());
        names.addAll(forms.keySet());
        return names;
    }

    public boolean exists(String name) {
        return overloads.containsKey(name) || forms.containsKey(name);
    }

    public boolean isAggregate(String name) {
        return has(name, Signature.Aggregation.class);
    }

    public boolean returnsSet(String name) {
        return has(name, Signature.Generator.class);
    }

    private boolean has(String name, Class<? extends Signature.Implementation> kind) {
        for (Signature signature : overloads.getOrDefault(name, List.of())) {
            if (kind.isInstance(signature.implementation())) return true;
        }
        return false;
    }

    /** Chooses an overload and converts the arguments; 42883 if none fits, and 42725 if several do. */
    public ResolvedCall resolve(String name, List<Scalar> arguments) {
        return new OverloadResolver(name, List.copyOf(arguments)).resolve(overloads.getOrDefault(name, List.of()));
    }

    /** As {@link #resolve}, among the given overloads. */
    public static ResolvedCall resolveAmong(String name, List<Signature> candidates, List<Scalar> arguments) {
        return new OverloadResolver(name, List.copyOf(arguments)).resolve(candidates);
    }

    /** None for a special form. */
    public List<Signature> overloadsOf(String name) {
        return Collections.unmodifiableList(overloads.getOrDefault(name, List.of()));
    }

    /** A special form, operator or ordinary function as an expression. */
    public Scalar call(String name, List<Scalar> arguments) {
        if (arguments.size() == 2 && Quantified.isQuantified(name))
            return Quantified.of(this, name, arguments.get(0), arguments.get(1));
        if (!arguments.isEmpty() && arguments.get(arguments.size() - 1) instanceof SpreadArray spread)
            return spread.call(this, name, arguments);
        SpecialForm form = forms.get(name);
        if (form == null) return resolve(name, arguments).toScalar();
        if (arguments.size() < form.fewest || arguments.size() > form.most) throw CallErrors.undefined(name, arguments);

        return form.build.apply(List.copyOf(arguments));
    }
}
