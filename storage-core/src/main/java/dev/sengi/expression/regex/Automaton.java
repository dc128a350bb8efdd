package dev.sengi.expression.regex;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A pattern as a nondeterministic machine that reads in one direction. A back reference is taken to match whatever its
 * group could, so the machine may accept too much; {@link GroupAssigner} then decides.
 */
final class Automaton {
    static final int MAX_STATES = 100_000;

    /** The states at which one part of the pattern begins and has ended. */
    record Fragment(int entry, int exit) {}

    /** With a test it goes to {@code next} if that passes. Without one it goes to both states. */
    record State(@Nullable RegexNode test, int next, int other) {}

    final boolean backward;
    private final List<State> states = new ArrayList<>();
    private final IdentityHashMap<RegexNode, Fragment> fragments = new IdentityHashMap<>();
    private int partsCompiled;

    Automaton(RegexNode root, boolean backward) {
        this.backward = backward;
        compile(root, add(null, 0, 0), false);
    }

    int size() {
        return states.size();
    }

    State state(int number) {
        return states.get(number);
    }

    Fragment fragment(RegexNode node) {
        return requireNonNull(fragments.get(node));
    }

    /** Returns the entry. A copy for a back reference is {@code loose}: its constraints held where the group was. */
    private int compile(RegexNode node, int next, boolean loose) {
        // Repeats of an empty part take time though they add no state.
        if (++partsCompiled > 4 * MAX_STATES) throw Regex.tooComplex();
        int entry = switch (node.form) {
            case CHARACTER -> add(node, next, 0);
            case ANCHOR -> loose ? next : add(node, next, 0);
            case LOOKAHEAD, LOOKBEHIND -> {
                if (loose) yield next;
                if (!fragments.containsKey(node.body())) compile(node.body(), 0, false);
                yield add(node, next, 0);
            }
            case GROUP -> compile(node.body(), next, loose);
            case BACK_REFERENCE -> compile(node.body(), next, true);
            case SEQUENCE -> {
                int first = next;
                int count = node.parts.size();
                for (int i = 0; i < count; i++)
                    first = compile(node.parts.get(backward ? i : count - 1 - i), first, loose);
                yield first;
            }
            case CHOICE -> {
                int fork = compile(node.body(), next, loose);
                for (RegexNode branch : node.parts.subList(1, node.parts.size()))
                    fork = add(null, compile(branch, next, loose), fork);
                yield fork;
            }
            case REPEAT -> repeat(node, next, loose);
        };
        if (!loose) fragments.putIfAbsent(node, new Fragment(entry, next));
        return entry;
    }

    private int repeat(RegexNode node, int next, boolean loose) {
        int entry = next;
        if (node.max == RegexNode.UNBOUNDED) {
            entry = add(null, next, next);
            int round = compile(node.body(), entry, loose);
            states.set(entry, new State(null, round, next));
        } else {
            for (int i = node.min; i < node.max; i++) entry = add(null, compile(node.body(), entry, loose), next);
        }
        for (int i = 0; i < node.min; i++) entry = compile(node.body(), entry, loose);
        return entry;
    }

    private int add(@Nullable RegexNode test, int next, int other) {
        if (states.size() == MAX_STATES) throw Regex.tooComplex();
        states.add(new State(test, next, other));
        return states.size() - 1;
    }
}
