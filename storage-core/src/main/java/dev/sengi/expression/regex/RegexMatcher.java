package dev.sengi.expression.regex;

import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Finds the matches of a pattern in one text, from left to right. Places are indexes of the Java string. */
public final class RegexMatcher {
    private final Regex regex;
    private final String text;
    private final Sweep sweep;
    private final BitSet beginnings;
    private final int[] bounds;
    private final GroupAssigner assigner;
    private boolean assigned;
    private int searchFrom;

    RegexMatcher(Regex regex, String text, int from, Runnable checkCancelled) {
        this.regex = regex;
        this.text = text;
        searchFrom = from;
        sweep = new Sweep(regex, text, checkCancelled);
        beginnings = sweep.beginnings(regex.root);
        bounds = new int[2 * (regex.groups() + 1)];
        assigner = new GroupAssigner(text, sweep, regex.ignoreCase, bounds);
    }

    /** Moves to the next match, if there is one. */
    public boolean find() {
        RegexNode root = regex.root;
        while (searchFrom <= text.length()) {
            int distance = beginnings.previousSetBit(text.length() - searchFrom);
            if (distance < 0) return false;
            int start = text.length() - distance;
            searchFrom = start + 1;
            BitSet lengths = sweep.candidates(root, start);
            while (!lengths.isEmpty()) {
                Arrays.fill(bounds, -1);
                bounds[0] = start;
                bounds[1] = start + GroupAssigner.takePreferred(root, lengths);
                assigned = root.hasBackReference;
                if (assigned && !assigner.assign(root, start, bounds[1])) continue;
                searchFrom = Math.max(searchFrom, bounds[1]);
                return true;
            }
        }
        return false;
    }

    public int groups() {
        return regex.groups();
    }

    /** Where the group starts, or -1 if it took no part or does not exist. Group 0 is the whole match. */
    public int start(int group) {
        return bound(group, 0);
    }

    public int end(int group) {
        return bound(group, 1);
    }

    public @Nullable String group(int group) {
        return start(group) < 0 ? null : text.substring(start(group), end(group));
    }

    private int bound(int group, int side) {
        if (group > groups()) return -1;
        if (group > 0 && !assigned) assigned = assigner.assign(regex.root, bounds[0], bounds[1]);
        return bounds[2 * group + side];
    }
}
