package dev.sengi.expression;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one family has declared. It is filled once, and only read afterwards. */
final class FunctionTable {
    /** A construct with its own rules for types, or that evaluates only some of its operands. */
    record SpecialForm(int fewest, int most, Function<List<Scalar>, Scalar> build) {}

    private final Map<String, List<Signature>> overloads = new HashMap<>();
    private final Map<String, SpecialForm> forms = new HashMap<>();
    private boolean complete;

    void add(String name, SpecialForm form) {
        forms.put(name, form);
    }

    void add(Signature signature) {
        if (complete)
            throw new IllegalStateException(
                    "The table is in use; declare " + signature.name() + " through extendedBy.");
        requireNew(signature, overloads(signature.name()));
        overloads.computeIfAbsent(signature.name(), name -> new ArrayList<>()).add(signature);
    }

    static void requireNew(Signature signature, List<Signature> others) {
        for (Signature other : others) {
            if (other.parameters().equals(signature.parameters()))
                throw new IllegalStateException(signature.name() + signature.parameters() + " is declared twice.");
        }
    }

    void complete() {
        complete = true;
    }

    boolean has(String name) {
        return overloads.containsKey(name) || forms.containsKey(name);
    }

    Set<String> names() {
        Set<String> names = new HashSet<>(overloads.keySet());
        names.addAll(forms.keySet());
        return names;
    }

    List<Signature> overloads(String name) {
        return overloads.getOrDefault(name, List.of());
    }

    @Nullable
    SpecialForm form(String name) {
        return forms.get(name);
    }
}
