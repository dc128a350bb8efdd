package dev.sengi.heap;

import dev.sengi.codec.ByteWriter;
import org.agrona.collections.IntArrayList;

/** The payloads of many tuples, one after another. */
public final class Payloads {
    private final ByteWriter bytes = new ByteWriter();
    private final IntArrayList ends = new IntArrayList();

    /** Where the next payload is written, up to {@link #endPayload}. */
    public ByteWriter out() {
        return bytes;
    }

    public void endPayload() {
        ends.addInt(bytes.length());
    }

    public int count() {
        return ends.size();
    }

    public int length(int index) {
        return ends.getInt(index) - start(index);
    }

    int start(int index) {
        return index == 0 ? 0 : ends.getInt(index - 1);
    }

    public void clear() {
        bytes.reset();
        ends.clear();
    }
}
