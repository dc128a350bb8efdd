package dev.sengi.tools.fuzz;

import java.nio.ByteBuffer;
import java.util.List;

/** A fuzzer's input, read as choices and as changes to bytes. Past its end it reads as zeros. */
final class Edits {
    private final ByteBuffer input;

    Edits(ByteBuffer input) {
        this.input = input;
    }

    boolean remain() {
        return input.hasRemaining();
    }

    /** A number below the bound, from one byte. */
    int choose(int bound) {
        return remain() ? Byte.toUnsignedInt(input.get()) % bound : 0;
    }

    <T> T choose(List<T> options) {
        return options.get(choose(options.size()));
    }

    /** Overwrites up to four bytes in one place. Half the places are near the start, where the headers are. */
    void applyOne(byte[] target) {
        int high = choose(256);
        int at = (high < 128 ? 0 : high - 128) << 8 | choose(256);
        for (int left = 1 + choose(4); left > 0 && target.length > 0; left--) {
            target[at++ % target.length] = (byte) choose(256);
        }
    }
}
