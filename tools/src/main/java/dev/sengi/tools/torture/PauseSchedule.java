package dev.sengi.tools.torture;

import dev.sengi.trace.PausePoint;
import java.util.EnumMap;
import java.util.Map;
import java.util.SplittableRandom;

/** Where one round's threads are held, and for how long, all drawn from a seed. Thread-safe. */
final class PauseSchedule {
    /** Each round pauses at a few points only: were all slow, none would be overtaken. */
    private static final int ONE_POINT_IN = 4;

    private static final int MAX_PAUSES = 6;
    private static final int MAX_PASSES_BETWEEN_LOG2 = 7;
    private static final int MAX_STEPS_LOG2 = 6;

    private final SplittableRandom random;

    /** For each chosen point, how many more times it is passed until it pauses a thread. */
    private final Map<PausePoint, Integer> countdowns = new EnumMap<>(PausePoint.class);

    private int pausesLeft = MAX_PAUSES;

    PauseSchedule(SplittableRandom random) {
        this.random = random;
        for (PausePoint point : PausePoint.values()) {
            if (random.nextInt(ONE_POINT_IN) == 0) {
                countdowns.put(point, drawUpToPowerOfTwo(MAX_PASSES_BETWEEN_LOG2));
            }
        }
    }

    /** How many steps the others are to take before the thread that has reached the point goes on; mostly none. */
    synchronized int stepsToWaitAt(PausePoint point) {
        Integer left = countdowns.computeIfPresent(point, (same, passes) -> passes - 1);
        if (left == null || left > 0 || pausesLeft == 0) {
            return 0;
        }
        pausesLeft--;
        countdowns.put(point, drawUpToPowerOfTwo(MAX_PASSES_BETWEEN_LOG2));
        return drawUpToPowerOfTwo(MAX_STEPS_LOG2);
    }

    /** Small numbers are the likeliest, since some points are passed once in a round and some thousands of times. */
    private int drawUpToPowerOfTwo(int maxLog2) {
        return 1 + random.nextInt(1 << random.nextInt(maxLog2 + 1));
    }
}
