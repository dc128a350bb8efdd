package dev.sengi.heap;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import java.nio.ByteBuffer;

/**
 * How a new version's payload differs from the old one's. It is a series of steps: varints of how many old bytes to
 * keep, how many to drop after those, and how many new bytes follow; then these. The rest is kept.
 */
public final class TuplePatch {
    private final ByteWriter steps;
    private int resultBytes;

    public TuplePatch() {
        this(new ByteWriter(), 0);
    }

    private TuplePatch(ByteWriter steps, int resultBytes) {
        this.steps = steps;
        this.resultBytes = resultBytes;
    }

    /** Starts again, as a patch that leaves a payload of that length as it is. */
    public void reset(int oldBytes) {
        steps.reset();
        resultBytes = oldBytes;
    }

    /** Keeps so many bytes after the last step's, and replaces the next {@code dropped}. */
    public void replace(int kept, int dropped, ByteWriter replacement) {
        steps.varint(kept);
        steps.varint(dropped);
        steps.varint(replacement.length());
        steps.bytes(replacement.array(), 0, replacement.length());
        resultBytes += replacement.length() - dropped;
    }

    /** Makes it a patch that keeps nothing. */
    public void replaceAll(ByteWriter payload) {
        reset(0);
        replace(0, 0, payload);
    }

    public int resultBytes() {
        return resultBytes;
    }

    /** The two places must not overlap. */
    void apply(ByteBuffer old, int oldAt, ByteBuffer result, int resultAt) {
        byte[] bytes = steps.array();
        int from = oldAt;
        int to = resultAt;
        for (ByteReader in = new ByteReader(ByteBuffer.wrap(bytes), 0, steps.length()); in.hasRemaining(); ) {
            int kept = (int) in.varint();
            result.put(to, old, from, kept);
            from += kept + (int) in.varint();
            int added = in.count();
            result.put(to + kept, bytes, in.position(), added);
            in.skip(added);
            to += kept + added;
        }
        result.put(to, old, from, resultAt + resultBytes - to);
    }

    void writeTo(ByteWriter out) {
        out.varint(resultBytes);
        out.varint(steps.length());
        out.bytes(steps.array(), 0, steps.length());
    }

    static TuplePatch read(ByteReader in) {
        int resultBytes = Math.toIntExact(in.varint());
        int length = in.count();
        ByteWriter steps = new ByteWriter(length);
        in.copyTo(steps, length);
        return new TuplePatch(steps, resultBytes);
    }
}
