package dev.sengi.expression;

import dev.sengi.expression.FunctionTable.SpecialForm;
import dev.sengi.type.DeclaredType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Functions, operators and aggregates, by their names in lower case: those of each {@link FunctionFamily}, and any added. */
public final class Functions {
    /** Those that need no module but this one, and so may stand in a default, a check or an index. */
    public static final Functions BUILT_IN = builtIn();

    /** Beyond the built-in ones. */
    private final List<FunctionTable> extensions;

    /** Where declarations go. */
    private final FunctionTable declared;

    Functions(List<FunctionTable> extensions, FunctionTable declared) {
        this.extensions = extensions;
        this.declared = declared;
    }

    private static Functions builtIn() {
        FunctionTable nothingMore = new FunctionTable();
        nothingMore.complete();
        return new Functions(List.of(), nothingMore);
    }

    /** These entries and those that the family declares. */
    public Functions extendedBy(Consumer<Functions> family) {
        FunctionTable added = new FunctionTable();
        List<FunctionTable> more = new ArrayList<>(extensions);
        more.add(added);
        Functions extended = new Functions(more, added);
        family.accept(extended);
        added.complete();
        for (String name : added.names()) {
            for (Signature signature : added.overloads(name)) FunctionTable.requireNew(signature, overloadsOf(name));
        }
        return extended;
    }

    public FunctionDeclaration immutable(String name, DeclaredType... parameters) {
        return declare(name, Volatility.IMMUTABLE, parameters);
    }

    public FunctionDeclaration stable(String name, DeclaredType... parameters) {
        return declare(name, Volatility.STABLE, parameters);
    }

    public FunctionDeclaration declare(String name, Volatility volatility, DeclaredType... parameters) {
        return new FunctionDeclaration(declared::add, name, volatility, List.of(parameters));
    }

    void specialForm(String name, int fewest, int most, Function<List<Scalar>, Scalar> build) {
        declared.add(name, new SpecialForm(fewest, most, build));
    }

    private List<FunctionTable> tablesWith(String name) {
        List<FunctionTable> tables = FunctionFamily.tablesWith(name);
        for (FunctionTable table : extensions) {
            if (table.has(name)) tables.add(table);
        }
        return tables;
    }

    /** None for a special form. */
    public List<Signature> overloadsOf(String name) {
        List<Signature> overloads = new ArrayList<>();
        for (FunctionTable table : tablesWith(name)) overloads.addAll(table.overloads(name));
        return overloads;
    }

    private @Nullable SpecialForm form(String name) {
        List<FunctionTable> tables = tablesWith(name);
        return tables.isEmpty() ? null : tables.get(0).form(name);
    }

    /** Every overload, in no particular order. */
    public List<Signature> signatures() {
        return names().stream().flatMap(name -> overloadsOf(name).stream()).toList();
    }

    /** The names of the overloads and of the special forms. */
    public Set<String> names() {
        Set<String> names = new TreeSet<>();
        for (FunctionTable table : FunctionFamily.allTables()) names.addAll(table.names());
        for (FunctionTable table : extensions) names.addAll(table.names());
        return names;
    }

    public boolean exists(String name) {
        return !tablesWith(name).isEmpty();
    }

    public boolean isAggregate(String name) {
        return has(name, Signature.Aggregation.class);
    }

    public boolean returnsSet(String name) {
        return has(name, Signature.Generator.class);
    }

    private boolean has(String name, Class<? extends Signature.Implementation> kind) {
        for (Signature signature : overloadsOf(name)) {
            if (kind.isInstance(signature.implementation())) return true;
        }
        return false;
    }

    /** Chooses an overload and converts the arguments; 42883 if none fits, and 42725 if several do. */
    public ResolvedCall resolve(String name, List<Scalar> arguments) {
        return new OverloadResolver(name, List.copyOf(arguments)).resolve(overloadsOf(name));
    }

    /** As {@link #resolve}, among the given overloads. */
    public static ResolvedCall resolveAmong(String name, List<Signature> candidates, List<Scalar> arguments) {
        return new OverloadResolver(name, List.copyOf(arguments)).resolve(candidates);
    }

    /** A special form, operator or ordinary function as an expression. */
    public Scalar call(String name, List<Scalar> arguments) {
        if (arguments.size() == 2 && Quantified.isQuantified(name))
            return Quantified.of(this, name, arguments.get(0), arguments.get(1));
        if (!arguments.isEmpty() && arguments.get(arguments.size() - 1) instanceof SpreadArray spread)
            return spread.call(this, name, arguments);
        SpecialForm form = form(name);
        if (form == null) return resolve(name, arguments).toScalar();
        if (arguments.size() < form.fewest() || arguments.size() > form.most())
            throw CallErrors.undefined(name, arguments);

        return form.build().apply(List.copyOf(arguments));
    }
}
