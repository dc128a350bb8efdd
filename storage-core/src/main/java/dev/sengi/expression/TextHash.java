package dev.sengi.expression;

/**
 * Bob Jenkins's lookup3 hash, started and ended as PostgreSQL does on a little-endian machine. Programs make the keys of
 * advisory locks with it, and indexes may store it, so its values must never change.
 */
final class TextHash {
    private static final int START = 0x9e3779b9 + 3923095;
    private static final int BLOCK_BYTES = 12;
    private static final int[] MIX_ROTATIONS = {4, 6, 8, 16, 19, 4};
    private static final int[] FINAL_ROTATIONS = {14, 11, 25, 16, 4, 14, 24};

    private TextHash() {}

    /** With a seed of zero, the low half is the 32-bit hash. */
    static long of(byte[] bytes, long seed) {
        int start = START + bytes.length;
        int[] state = {start, start, start};
        if (seed != 0) {
            state[0] += (int) (seed >>> 32);
            state[1] += (int) seed;
            mix(state);
        }
        int tail = bytes.length - bytes.length % BLOCK_BYTES;
        for (int i = 0; i < bytes.length; i++) {
            int place = i % BLOCK_BYTES;
            // The last, short block skips the lowest byte of its third word.
            if (i >= tail && place >= 8) place++;
            state[place / 4] += (bytes[i] & 0xff) << (place % 4 * 8);
            if (i < tail && place == BLOCK_BYTES - 1) mix(state);
        }
        for (int step = 0; step < FINAL_ROTATIONS.length; step++) {
            int changed = (step + 2) % 3;
            int other = state[(step + 1) % 3];
            state[changed] = (state[changed] ^ other) - Integer.rotateLeft(other, FINAL_ROTATIONS[step]);
        }
        return ((long) state[1] << 32) | Integer.toUnsignedLong(state[2]);
    }

    private static void mix(int[] state) {
        for (int step = 0; step < MIX_ROTATIONS.length; step++) {
            int changed = step % 3;
            int other = (step + 2) % 3;
            state[changed] = (state[changed] - state[other]) ^ Integer.rotateLeft(state[other], MIX_ROTATIONS[step]);
            state[other] += state[(step + 1) % 3];
        }
    }
}
