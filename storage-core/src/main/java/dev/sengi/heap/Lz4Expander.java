package dev.sengi.heap;

import static dev.sengi.heap.Lz4Joiner.FULL_BYTE;
import static dev.sengi.heap.Lz4Joiner.MORE;

import java.nio.ByteBuffer;

/** Expands one LZ4 block as its chunks are read, which lz4-java cannot. {@link Lz4Joiner} draws the format. */
final class Lz4Expander {
    private static final int MIN_MATCH = 4;
    /** No match starts further back. */
    private static final int HISTORY_BYTES = 64 * 1024;

    private final ChunkReader chunks;
    private final byte[] window = new byte[2 * HISTORY_BYTES];
    private ByteBuffer input = ByteBuffer.allocate(0);
    private int end;
    /** The raw bytes that no sequence read so far accounts for. */
    private int unclaimed;

    private int token;
    private int literalsLeft;
    private boolean matchFollows;
    private int matchLeft;
    private int distance;

    Lz4Expander(ChunkReader chunks, int rawBytes) {
        this.chunks = chunks;
        this.unclaimed = rawBytes;
    }

    /** The next raw bytes, good until the next call; none at the end. */
    ByteBuffer next() {
        if (end == window.length) {
            System.arraycopy(window, HISTORY_BYTES, window, 0, HISTORY_BYTES);
            end = HISTORY_BYTES;
        }
        int start = end;
        while (end < window.length && !isDone()) {
            if (literalsLeft > 0) copyLiterals();
            else if (matchLeft > 0) copyMatch();
            else if (matchFollows) readMatch();
            else readToken();
        }
        if (isDone() && (input.hasRemaining() || chunks.hasNext())) throw malformed();
        return ByteBuffer.wrap(window, start, end - start);
    }

    private boolean isDone() {
        return unclaimed == 0 && literalsLeft == 0 && matchLeft == 0;
    }

    private void readToken() {
        token = readByte();
        literalsLeft = readCount(token >> 4, 0);
        matchFollows = true;
    }

    private void readMatch() {
        distance = readByte() | readByte() << Byte.SIZE;
        matchLeft = readCount(token & MORE, MIN_MATCH);
        matchFollows = false;
        if (distance == 0 || distance > end || unclaimed == 0) throw malformed();
    }

    private int readCount(int bits, int least) {
        int count = least + bits;
        for (boolean more = bits == MORE; more && count <= unclaimed; ) {
            int added = readByte();
            count += added;
            more = added == FULL_BYTE;
        }
        if (count > unclaimed) throw malformed();
        unclaimed -= count;
        return count;
    }

    private void copyLiterals() {
        int count = Math.min(Math.min(literalsLeft, window.length - end), input().remaining());
        input.get(window, end, count);
        end += count;
        literalsLeft -= count;
    }

    /** A match may run into its own output, which repeats it; each round then has twice as much to copy from. */
    private void copyMatch() {
        int from = end - distance;
        while (matchLeft > 0 && end < window.length) {
            int count = Math.min(Math.min(matchLeft, window.length - end), end - from);
            System.arraycopy(window, from, window, end, count);
            end += count;
            matchLeft -= count;
        }
    }

    private int readByte() {
        return Byte.toUnsignedInt(input().get());
    }

    private ByteBuffer input() {
        if (input.hasRemaining()) return input;
        if (!chunks.hasNext()) throw malformed();
        input = chunks.next();
        return input;
    }

    private RuntimeException malformed() {
        return chunks.damaged("does not expand to its length");
    }
}
