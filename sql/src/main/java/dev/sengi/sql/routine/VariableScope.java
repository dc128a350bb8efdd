package dev.sengi.sql.routine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The variables in view at one place of a program: the latest, under its block's label, and those before it. */
record VariableScope(
        String name,
        Variable variable,
        String label,
        @Nullable VariableScope earlier) {
    /** A variable, or one of its fields. */
    record Reference(Variable variable, @Nullable String field) {}

    /** Takes {@code name}, {@code label.name}, {@code record.field} or {@code label.record.field}. */
    static @Nullable Reference find(@Nullable VariableScope scope, List<String> parts) {
        if (parts.size() > 3) return null;
        for (VariableScope each = scope; parts.size() > 1 && each != null; each = each.earlier) {
            if (each.label.equals(parts.get(0)) && each.name.equals(parts.get(1)))
                return new Reference(each.variable, parts.size() == 3 ? parts.get(2) : null);
        }
        for (VariableScope each = scope; parts.size() < 3 && each != null; each = each.earlier) {
            if (each.name.equals(parts.get(0)))
                return new Reference(each.variable, parts.size() == 2 ? parts.get(1) : null);
        }
        return null;
    }
}
