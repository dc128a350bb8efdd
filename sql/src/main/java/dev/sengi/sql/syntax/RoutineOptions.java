package dev.sengi.sql.syntax;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/**
 * What is said of a function beside its parameters and its result.
 *
 * @param settings those that hold while it runs; in a change, an empty one is taken away
 */
public record RoutineOptions(Map<Option, String> values, Map<String, Optional<String>> settings) {
    /** The names are part of the format. Each value is the clause as SQL writes it, unless that is said otherwise. */
    public enum Option {
        /** In lower case. */
        LANGUAGE(""),
        /** The text between the quotes. */
        SOURCE(""),
        /** A {@code return} or a {@code begin atomic}, in place of a source. */
        STANDARD_BODY(""),
        VOLATILITY("VOLATILE"),
        PARALLEL("PARALLEL UNSAFE"),
        NULLS("CALLED ON NULL INPUT"),
        SECURITY("SECURITY INVOKER"),
        LEAKPROOF("NOT LEAKPROOF"),
        COST("COST 100"),
        ROWS("ROWS 1000");

        private final String absent;

        Option(String absent) {
            this.absent = absent;
        }
    }

    /** In a change, this setting stands for all. */
    static final String ALL = "";

    /** A setting's value in place of the session's present one, which no text can be. */
    public static final String FROM_CURRENT = "\0";

    public String get(Option option) {
        return values.getOrDefault(option, option.absent);
    }

    public boolean isDefault(Option option) {
        return get(option).equals(option.absent);
    }

    /** The function gives the present value of a setting. */
    public RoutineOptions changedBy(RoutineOptions change, UnaryOperator<String> current) {
        Map<Option, String> merged = new TreeMap<>(values);
        merged.putAll(change.values);
        Map<String, Optional<String>> kept = new LinkedHashMap<>(settings);
        change.settings.forEach((name, value) -> {
            if (name.equals(ALL)) kept.clear();
            else if (value.isEmpty()) kept.remove(name);
            else kept.put(name, value.map(text -> text.equals(FROM_CURRENT) ? current.apply(name) : text));
        });
        return new RoutineOptions(merged, kept);
    }
}
