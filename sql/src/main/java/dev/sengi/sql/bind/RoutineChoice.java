package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Functions;
import dev.sengi.expression.PseudoType;
import dev.sengi.expression.ResolvedCall;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Signature;
import dev.sengi.expression.SpreadArray;
import dev.sengi.expression.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogView;
import dev.sengi.sql.catalog.CatalogFunctions;
import dev.sengi.sql.catalog.RoutineDefinition.Parameter;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.RecordFields;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The stored function that a call means. Each namesake is first fitted to the call's names and number of arguments, and
 * the ordinary rules for overloads then choose among them and the built-in ones.
 *
 * @param places for each argument as it was written, its place among the parameters that take one
 * @param packs whether the arguments at the last place are the elements of a variadic array
 * @param arguments as they were written, converted
 */
record RoutineChoice(StoredRoutine routine, List<Integer> places, boolean packs, List<Scalar> arguments) {
    /**
     * Null if a built-in function fits best.
     *
     * @param names one for each argument, empty if it has none
     */
    static @Nullable RoutineChoice among(
            List<StoredRoutine> stored, String name, List<Scalar> given, List<String> names, CatalogView catalog) {
        boolean spread = !given.isEmpty() && given.get(given.size() - 1) instanceof SpreadArray;
        List<Scalar> arguments = given.stream()
                .map(each -> each instanceof SpreadArray array ? array.array() : each)
                .toList();
        boolean positional = !spread && names.stream().allMatch(String::isEmpty);
        List<Signature> candidates = new ArrayList<>(positional ? CatalogFunctions.overloadsOf(name) : List.of());
        Map<List<DeclaredType>, List<RoutineChoice>> fitting = new LinkedHashMap<>();
        for (StoredRoutine routine : stored) {
            RoutineChoice fitted = fit(routine, arguments, names, spread);
            if (fitted != null && fitted.takesRows(catalog))
                fitting.computeIfAbsent(fitted.declared(), same -> new ArrayList<>())
                        .add(fitted);
        }
        candidates.forEach(builtIn -> fitting.remove(builtIn.parameters()));
        if (fitting.isEmpty() && (!candidates.isEmpty() || Functions.BUILT_IN.exists(name))) return null;
        Signature.ScalarBuilder unused = call -> call.arguments().get(0);
        for (List<DeclaredType> types : fitting.keySet())
            candidates.add(new Signature(name, types, false, false, SqlTypes.TEXT, Volatility.VOLATILE, unused));
        ResolvedCall chosen = Functions.resolveAmong(name, candidates, arguments);
        List<RoutineChoice> alike = fitting.get(chosen.signature().parameters());
        if (alike == null) return null;
        RoutineChoice best = preferred(alike, name);
        return new RoutineChoice(best.routine, best.places, best.packs, chosen.arguments());
    }

    /** Among those that take the same arguments, the first schema wins, and there one that is not variadic. */
    private static RoutineChoice preferred(List<RoutineChoice> alike, String name) {
        List<RoutineChoice> first = alike.stream()
                .filter(each -> each.routine.object().schemaId()
                        == alike.get(0).routine.object().schemaId())
                .toList();
        List<RoutineChoice> plain = first.stream().filter(each -> !each.packs).toList();
        List<RoutineChoice> best = plain.isEmpty() ? first : plain;
        if (best.stream()
                .allMatch(each -> each.routine.id() == best.get(0).routine.id())) return best.get(0);
        throw new SengiException(
                SqlState.AMBIGUOUS_FUNCTION,
                "function " + SchemaNames.display(name)
                        + " is not unique for these arguments; give more of them, or cast them");
    }

    private static @Nullable RoutineChoice fit(
            StoredRoutine routine, List<Scalar> arguments, List<String> names, boolean spread) {
        List<Parameter> parameters = routine.definition().arguments();
        List<String> declared = parameters.stream().map(Parameter::name).toList();
        int last = parameters.size() - 1;
        boolean variadic = last >= 0 && parameters.get(last).mode() == Mode.VARIADIC;
        boolean packs = variadic && !spread && arguments.size() > last;
        List<Integer> places = new ArrayList<>();
        for (String name : names) {
            int place =
                    !name.isEmpty() ? declared.indexOf(name) : packs ? Math.min(places.size(), last) : places.size();
            if (place < 0 || place > last || (!name.isEmpty() && (packs || places.contains(place)))) return null;
            places.add(place);
        }
        for (int i = 0; i <= last; i++) {
            if (!places.contains(i) && parameters.get(i).defaultValue().isEmpty()) return null;
        }
        return new RoutineChoice(routine, places, packs, arguments);
    }

    /** A record fits a table's row if it has those columns, or as many without names of their own. */
    private boolean takesRows(CatalogView catalog) {
        List<Parameter> parameters = routine.definition().arguments();
        for (int i = 0; i < places.size(); i++) {
            RoutineType type = parameters.get(places.get(i)).type();
            if (type.relationId() == 0 || !(arguments.get(i).type().detail() instanceof RecordFields given)) continue;
            List<String> wanted =
                    ((RecordFields) requireNonNull(type.type(catalog).detail())).names();
            if (!given.names().equals(wanted)
                    && !(given.names().size() == wanted.size() && given.names().contains("f1"))) return false;
        }
        return true;
    }

    List<DeclaredType> declared() {
        List<Parameter> parameters = routine.definition().arguments();
        List<DeclaredType> types = new ArrayList<>();
        for (int place : places) {
            DeclaredType type = parameters.get(place).type().declared();
            types.add(!packs || place < parameters.size() - 1 ? type : elementOf(type));
        }
        return types;
    }

    private static DeclaredType elementOf(DeclaredType array) {
        if (array instanceof SqlType<?> type) return requireNonNull(type.elementType());
        return array == PseudoType.ANY_ARRAY ? PseudoType.ANY_ELEMENT : PseudoType.ANY_COMPATIBLE;
    }

    /** The types that the parameters and the result have with these arguments. */
    RoutineCall call(CatalogView catalog) {
        Map<Boolean, DataType> elements = new HashMap<>();
        List<DeclaredType> declared = declared();
        for (int i = 0; i < declared.size(); i++) {
            DataType given = arguments.get(i).type();
            if (declared.get(i) instanceof PseudoType pseudo)
                elements.putIfAbsent(
                        pseudo.isCompatible(),
                        pseudo.isArray()
                                ? requireNonNull(SqlTypes.of(given).elementType())
                                        .type()
                                : given);
        }
        return RoutineCall.of(routine, type -> {
            PseudoType pseudo = type.polymorphic();
            if (pseudo == null) return type.type(catalog);
            DataType element = elements.get(pseudo.isCompatible());
            if (element == null)
                throw new SengiException(
                        SqlState.DATATYPE_MISMATCH,
                        "could not determine polymorphic type; give an argument of a known type");
            if (!RoutineType.isRecord(element)) element = SqlTypes.unlimited(element);
            return pseudo.isArray() ? DataType.arrayOf(element) : element;
        });
    }
}
