package dev.sengi.expression.regex;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Runs a pattern's machines over one text, following all their paths at once. */
final class Sweep {
    private static final int STEPS_BETWEEN_CHECKS = 1 << 12;

    private final Regex regex;
    private final String text;
    private final Runnable checkCancelled;

    /** For each state, the last turn in which it was reached. */
    private final long[] reachedIn;

    private final int[] pending;
    private final int[] reading;
    private int pendingCount;
    private long turn;
    private int steps;

    /** For a lookaround, which runs in the middle of a turn. */
    private @Nullable Sweep inner;

    Sweep(Regex regex, String text, Runnable checkCancelled) {
        this.regex = regex;
        this.text = text;
        this.checkCancelled = checkCancelled;
        int states = Math.max(regex.forward.size(), regex.backward.size());
        reachedIn = new long[states];
        pending = new int[states];
        reading = new int[states];
    }

    /** The lengths of the part's matches that begin at {@code from} and end no further than {@code limit}. */
    BitSet lengths(RegexNode node, int from, int limit) {
        return run(limit < from ? regex.backward : regex.forward, node, from, limit, false, false);
    }

    /** The same, or only the least of them if the part prefers that and nothing can refuse it later. */
    BitSet candidates(RegexNode node, int from) {
        boolean shortest = node.greed == RegexNode.Greed.SHORTEST && !node.hasBackReference;
        return run(regex.forward, node, from, text.length(), false, shortest);
    }

    boolean occurs(RegexNode node) {
        return !run(regex.forward, node, 0, text.length(), true, true).isEmpty();
    }

    /** The distances from the text's end at which a match begins. */
    BitSet beginnings(RegexNode node) {
        return run(regex.backward, node, text.length(), 0, true, false);
    }

    /** Counts work, and now and then lets the statement be cancelled. */
    void step() {
        if (++steps % STEPS_BETWEEN_CHECKS == 0) checkCancelled.run();
    }

    private BitSet run(Automaton machine, RegexNode node, int from, int limit, boolean anywhere, boolean firstOnly) {
        Automaton.Fragment fragment = machine.fragment(node);
        BitSet accepted = new BitSet();
        int at = from;
        turn++;
        pendingCount = 0;
        reach(fragment.entry());
        while (true) {
            int readers = 0;
            while (pendingCount > 0) {
                step();
                int number = pending[--pendingCount];
                Automaton.State state = machine.state(number);
                RegexNode test = state.test();
                if (number == fragment.exit()) {
                    accepted.set(Math.abs(at - from));
                    if (firstOnly) return accepted;
                } else if (test == null) {
                    reach(state.next());
                    reach(state.other());
                } else if (test.form == RegexNode.Form.CHARACTER) {
                    reading[readers++] = number;
                } else if (holds(test, at)) {
                    reach(state.next());
                }
            }
            if (at == limit || (readers == 0 && !anywhere)) return accepted;
            int point = machine.backward ? text.codePointBefore(at) : text.codePointAt(at);
            at += machine.backward ? -Character.charCount(point) : Character.charCount(point);
            turn++;
            for (int i = 0; i < readers; i++) {
                Automaton.State state = machine.state(reading[i]);
                if (requireNonNull(state.test()).characters.test(point)) reach(state.next());
            }
            if (anywhere) reach(fragment.entry());
        }
    }

    private void reach(int state) {
        if (reachedIn[state] == turn) return;
        reachedIn[state] = turn;
        pending[pendingCount++] = state;
    }

    private boolean holds(RegexNode constraint, int at) {
        if (constraint.form == RegexNode.Form.ANCHOR) return constraint.anchor.holds(text, at);
        if (inner == null) inner = new Sweep(regex, text, checkCancelled);
        boolean behind = constraint.form == RegexNode.Form.LOOKBEHIND;
        BitSet found = inner.run(
                behind ? regex.backward : regex.forward,
                constraint.body(),
                at,
                behind ? 0 : text.length(),
                false,
                true);
        return found.isEmpty() == constraint.negated;
    }
}
