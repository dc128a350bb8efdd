package dev.sengi.tools.torture;

import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * What one statement learned about the rows that meet a condition.
 *
 * @param own the rows that its transaction had changed by then, about which it learned nothing from others
 * @param statement its text, for a report
 */
record Observation(
        Predicate<StampedRow> condition, Answer answer, Window window, Set<Integer> own, Supplier<String> statement) {
    /** The statement went by the first so many commits of its round: at least {@code from}, and at most {@code to}. */
    record Window(int from, int to) {}

    sealed interface Answer {}

    /** Just these versions met the condition. */
    record Versions(Map<Integer, Long> stampsById) implements Answer {}

    /** Whether any row met it, which is all that a constraint tells. */
    record Presence(boolean found) implements Answer {}
}
