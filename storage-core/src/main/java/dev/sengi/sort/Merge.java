package dev.sengi.sort;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Merges sorted runs in a tournament that remembers each match's loser: one comparison a level for each entry. */
final class Merge {
    private final SpillFile.Run[] runs;
    private final byte[] @Nullable [] heads;

    /** Node n plays the winners of nodes 2n and 2n + 1; run r is node {@code runs.length + r}. */
    private final int[] losers;

    private int winner;

    Merge(List<SpillFile.Run> sorted) {
        runs = sorted.toArray(new SpillFile.Run[0]);
        heads = new byte[runs.length][];
        losers = new int[runs.length];
        for (int i = 0; i < runs.length; i++) heads[i] = runs[i].next();
        winner = play(1);
    }

    private int play(int node) {
        if (node >= runs.length) return node - runs.length;
        int left = play(2 * node);
        int right = play(2 * node + 1);
        boolean leftWins = beats(left, right);
        losers[node] = leftWins ? right : left;
        return leftWins ? left : right;
    }

    byte @Nullable [] next() {
        byte[] least = heads[winner];
        if (least == null) return null;
        heads[winner] = runs[winner].next();
        for (int node = (runs.length + winner) / 2; node > 0; node /= 2) {
            int rival = losers[node];
            if (beats(rival, winner)) {
                losers[node] = winner;
                winner = rival;
            }
        }
        return least;
    }

    private boolean beats(int run, int other) {
        byte[] head = heads[run];
        byte[] otherHead = heads[other];
        return head != null && (otherHead == null || Arrays.compareUnsigned(head, otherHead) < 0);
    }
}
