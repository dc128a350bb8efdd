package dev.sengi.expression.regex;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;

/**
 * Divides a match among the parts of the pattern: each, from the left, takes as much or as little as it prefers and the
 * rest allows. Only a back reference can make that fail.
 */
final class GroupAssigner {
    private final String text;
    private final Sweep sweep;
    private final boolean ignoreCase;

    /** The start and end of each group, or -1. */
    private final int[] bounds;

    /** One round of a repeat: where it starts, and the lengths that it has not tried. */
    private record Round(int start, BitSet untried) {}

    GroupAssigner(String text, Sweep sweep, boolean ignoreCase, int[] bounds) {
        this.text = text;
        this.sweep = sweep;
        this.ignoreCase = ignoreCase;
        this.bounds = bounds;
    }

    /** Removes and returns the length that the part likes best, or -1. */
    static int takePreferred(RegexNode node, BitSet lengths) {
        int length = node.greed == RegexNode.Greed.SHORTEST ? lengths.nextSetBit(0) : lengths.length() - 1;
        if (length >= 0) lengths.clear(length);
        return length;
    }

    /** The part's machine is known to accept the span. */
    boolean assign(RegexNode node, int from, int to) {
        if (!node.needsDividing()) return true;
        sweep.step();
        clear(node);
        boolean fits = switch (node.form) {
            case GROUP -> assign(node.body(), from, to);
            case BACK_REFERENCE -> repeats(node.group, from, to);
            case SEQUENCE -> divide(node.body(), node.parts.get(1), from, to);
            case CHOICE -> choose(node, from, to);
            default -> iterate(node, from, to);
        };
        if (!fits) {
            clear(node);
        } else if (node.form == RegexNode.Form.GROUP) {
            bounds[2 * node.group] = from;
            bounds[2 * node.group + 1] = to;
        }
        return fits;
    }

    private void clear(RegexNode node) {
        if (!node.hasGroup) return;
        sweep.step();
        if (node.form == RegexNode.Form.GROUP) Arrays.fill(bounds, 2 * node.group, 2 * node.group + 2, -1);
        for (RegexNode part : node.parts) clear(part);
    }

    private boolean repeats(int group, int from, int to) {
        int start = bounds[2 * group];
        if (start < 0 || bounds[2 * group + 1] - start != to - from) return false;
        return text.regionMatches(ignoreCase, from, text, start, to - from);
    }

    private boolean choose(RegexNode choice, int from, int to) {
        for (RegexNode branch : choice.parts) {
            if (sweep.lengths(branch, from, to).get(to - from) && assign(branch, from, to)) return true;
        }
        return false;
    }

    private boolean divide(RegexNode first, RegexNode rest, int from, int to) {
        BitSet lengths = sweep.lengths(first, from, to);
        BitSet restLengths = sweep.lengths(rest, to, from);
        for (int length = takePreferred(first, lengths); length >= 0; length = takePreferred(first, lengths)) {
            int middle = from + length;
            if (restLengths.get(to - middle) && assign(first, from, middle) && assign(rest, middle, to)) return true;
        }
        return false;
    }

    /** The groups keep what the last round gave them. A round is empty only if the least count needs it. */
    private boolean iterate(RegexNode repeat, int from, int to) {
        RegexNode body = repeat.body();
        if (body.form == RegexNode.Form.BACK_REFERENCE && bounds[2 * body.group] < 0) return false;
        if (from == to) {
            if (repeat.min == 0 && body.greed == RegexNode.Greed.SHORTEST) return true;
            return (sweep.lengths(body, from, to).get(0) && assign(body, from, to)) || repeat.min == 0;
        }
        boolean uncounted = repeat.min <= 1 && repeat.max == RegexNode.UNBOUNDED;
        BitSet deadEnds = new BitSet();
        Deque<Round> rounds = new ArrayDeque<>();
        rounds.push(new Round(from, sweep.lengths(body, from, to)));
        while (!rounds.isEmpty()) {
            sweep.step();
            Round round = rounds.getFirst();
            int length = takePreferred(body, round.untried());
            if (length < 0) {
                if (uncounted) deadEnds.set(round.start() - from);
                rounds.pop();
                continue;
            }
            int end = round.start() + length;
            int missing = repeat.min - rounds.size();
            if ((length == 0 && end < to && missing < to - end) || deadEnds.get(end - from)) continue;
            if (end == to && missing <= 0) {
                if (assign(body, round.start(), end)) return true;
            } else if (rounds.size() < repeat.max && (!body.hasBackReference || assign(body, round.start(), end))) {
                rounds.push(new Round(end, sweep.lengths(body, end, to)));
            }
        }
        return false;
    }
}
