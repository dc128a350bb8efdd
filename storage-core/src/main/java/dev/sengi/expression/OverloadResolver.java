package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static java.util.Objects.requireNonNull;

import dev.sengi.schema.DataType;
import dev.sengi.type.Casts;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Chooses among the overloads of a function or operator, by the steps of "Type Conversion" in PostgreSQL's manual. */
final class OverloadResolver {
    private final String name;
    private final List<Scalar> arguments;

    /** Null where an argument has no type yet. */
    private final @Nullable DeclaredType[] given;

    OverloadResolver(String name, List<Scalar> arguments) {
        this.name = name;
        this.arguments = arguments;
        this.given = new DeclaredType[arguments.size()];
        for (int i = 0; i < given.length; i++) {
            Scalar argument = arguments.get(i);
            if (argument instanceof ClockFunctions.CurrentTime) throw ClockFunctions.CurrentTime.refused();
            if (!(argument instanceof UntypedScalar)) given[i] = SqlTypes.of(argument.type());
        }
    }

    ResolvedCall resolve(List<Signature> overloads) {
        Signature chosen = exactMatch(overloads);
        if (chosen == null) chosen = bestMatch(overloads);

        PolymorphicBinding binding = requireNonNull(PolymorphicBinding.of(chosen, given));
        List<Scalar> converted = new ArrayList<>(given.length);
        for (int i = 0; i < given.length; i++) converted.add(convert(arguments.get(i), chosen.parameterAt(i), binding));
        if (chosen.implementation() instanceof Signature.Refusal refusal)
            throw TypeErrors.unsupported(refusal.message());
        DataType result = binding.typeOf(chosen.result()).type();
        return new ResolvedCall(chosen, List.copyOf(converted), result);
    }

    private static Scalar convert(Scalar argument, DeclaredType parameter, PolymorphicBinding binding) {

        if (parameter == ANY) return Scalars.typed(argument);
        SqlType<?> wanted = binding.typeOf(parameter);
        boolean serves = !(argument instanceof UntypedScalar)
                && SqlTypes.of(argument.type()).operandType().equals(wanted);
        return serves ? argument : Coercions.convert(argument, wanted);
    }

    /** Here an operator's untyped operand counts as having the other's type. */
    private @Nullable Signature exactMatch(List<Signature> overloads) {
        @Nullable DeclaredType[] sought = given.length == 2 && CallErrors.isSymbol(name) ? assumingOneType() : given;
        List<@Nullable DeclaredType> wanted = Arrays.asList(sought);
        for (Signature signature : overloads) {
            if (signature.parameters().equals(wanted)) return signature;
        }
        return null;
    }

    private Signature bestMatch(List<Signature> overloads) {
        List<Signature> left = keep(overloads, signature -> fits(signature, given));
        if (left.isEmpty()) throw CallErrors.undefined(name, arguments);
        left = keepMost(left, DeclaredType::equals);
        left = keepMost(
                left,
                (argument, parameter) -> argument.equals(parameter)
                        || (parameter.isPreferred() && parameter.category() == argument.category()));
        if (left.size() > 1) left = byCategoriesOfUntyped(left);
        if (left.size() == 1) return left.get(0);
        @Nullable DeclaredType[] assumed = assumingOneType();
        List<Signature> last = keep(left, signature -> fits(signature, assumed));
        if (last.size() != 1 && Arrays.stream(given).anyMatch(Objects::nonNull)) last = keep(left, Signature::winsTies);
        if (last.size() == 1) return last.get(0);
        throw CallErrors.ambiguous(name, arguments);
    }

    private static boolean fits(Signature signature, @Nullable DeclaredType[] types) {
        if (!signature.takes(types.length)) return false;
        for (int i = 0; i < types.length; i++) {
            DeclaredType type = types[i];
            if (type != null && !converts(type, signature.parameterAt(i))) return false;
        }
        return PolymorphicBinding.of(signature, types) != null;
    }

    private static boolean converts(DeclaredType argument, DeclaredType parameter) {
        if (!(argument instanceof SqlType<?> from)) return argument.equals(parameter);
        return !(parameter instanceof SqlType<?> to) || Casts.isImplicit(from, to);
    }

    /** Keeps the candidates for which the test holds at the most typed arguments. */
    private List<Signature> keepMost(List<Signature> candidates, BiPredicate<DeclaredType, DeclaredType> test) {
        List<Signature> best = new ArrayList<>();
        int most = 0;
        for (Signature candidate : candidates) {
            int count = 0;
            for (int i = 0; i < given.length; i++) {
                DeclaredType argument = given[i];
                if (argument != null && test.test(argument, candidate.parameterAt(i))) count++;
            }
            if (count > most) best.clear();
            if (count >= most) best.add(candidate);
            most = Math.max(most, count);
        }
        return best;
    }

    /**
     * An untyped argument is a string if some candidate takes one there, or else of the category that all take. Within
     * the category, the preferred type wins. Nothing is dropped unless that settles every such argument.
     */
    private List<Signature> byCategoriesOfUntyped(List<Signature> candidates) {
        List<Signature> left = candidates;
        for (int i = 0; i < given.length; i++) {
            if (given[i] != null) continue;
            int position = i;
            Set<TypeCategory> categories = EnumSet.noneOf(TypeCategory.class);
            for (Signature candidate : candidates)
                categories.add(candidate.parameterAt(i).category());
            if (categories.contains(TypeCategory.STRING)) categories.retainAll(Set.of(TypeCategory.STRING));
            if (categories.size() > 1) return candidates;
            Predicate<Signature> inCategory =
                    each -> categories.contains(each.parameterAt(position).category());
            Predicate<Signature> preferred =
                    inCategory.and(each -> each.parameterAt(position).isPreferred());
            left = keep(left, candidates.stream().anyMatch(preferred) ? preferred : inCategory);
        }
        return left.isEmpty() ? candidates : left;
    }

    /** If all the typed arguments have one type, the untyped ones are given it too. */
    private @Nullable DeclaredType[] assumingOneType() {
        DeclaredType only = null;
        for (DeclaredType type : given) {
            if (type == null) continue;
            if (only != null && !only.equals(type)) return given;
            only = type;
        }
        @Nullable DeclaredType[] assumed = new DeclaredType[given.length];
        Arrays.fill(assumed, only);
        return assumed;
    }

    private static List<Signature> keep(List<Signature> candidates, Predicate<Signature> test) {
        return candidates.stream().filter(test).toList();
    }
}
