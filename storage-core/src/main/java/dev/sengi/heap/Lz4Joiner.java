package dev.sengi.heap;

import dev.sengi.type.Pieces;
import dev.sengi.wal.Lz4;
import java.util.Arrays;

/**
 * Makes one LZ4 block of a value that is compressed a piece at a time, from its end to its start.
 *
 * <pre>
 * a sequence   1  token: the count of literals (high 4 bits), the match's length less 4 (low 4 bits)
 *              n  more of that count, if it was 15: bytes to add, up to the first below 255
 *              n  the literals
 *              2  how far back the match starts, little-endian
 *              n  more of the match's length, in the same way
 * </pre>
 *
 * A block's last sequence, and no other, ends after its literals. So those that end one piece must join those that
 * start the next, under one token. Going backwards, their count is known by the time that token is due.
 */
final class Lz4Joiner {
    static final int MORE = 15;
    static final int FULL_BYTE = 255;

    /** Takes the block, each part before all that it has taken so far. */
    @FunctionalInterface
    interface Prepender {
        void prepend(byte[] bytes, int from, int to);
    }

    private final Prepender out;
    private final byte[] fullBytes = new byte[4096];
    /** The sequence whose token is still to come. */
    private int literals;

    private int matchBits;

    private Lz4Joiner(Prepender out) {
        this.out = out;
        Arrays.fill(fullBytes, (byte) FULL_BYTE);
    }

    static void compress(Pieces value, Prepender out) {
        Lz4Joiner joiner = new Lz4Joiner(out);
        for (int i = value.pieceCount() - 1; i >= 0; i--) joiner.prependPiece(value.piece(i));
        joiner.prependToken();
    }

    private void prependPiece(byte[] raw) {
        byte[] block = Lz4.compress(raw);
        int firstMatch = literalsEnd(block, 0);
        if (firstMatch == block.length) {
            prependLiterals(raw, 0, raw.length);
            return;
        }
        int last = 0;
        for (int match = firstMatch; match < block.length; match = literalsEnd(block, last))
            last = countEnd(block, block[last] & MORE, match + Short.BYTES);
        prependLiterals(block, literalsStart(block, last), block.length);
        prependToken();
        out.prepend(block, firstMatch, last);
        matchBits = block[0] & MORE;
        prependLiterals(block, literalsStart(block, 0), firstMatch);
    }

    private void prependLiterals(byte[] bytes, int from, int to) {
        out.prepend(bytes, from, to);
        literals += to - from;
    }

    private void prependToken() {
        if (literals >= MORE) {
            prependByte((literals - MORE) % FULL_BYTE);
            for (int left = (literals - MORE) / FULL_BYTE; left > 0; left -= fullBytes.length)
                out.prepend(fullBytes, 0, Math.min(left, fullBytes.length));
        }
        prependByte(Math.min(literals, MORE) << 4 | matchBits);
        literals = 0;
    }

    private void prependByte(int value) {
        out.prepend(new byte[] {(byte) value}, 0, 1);
    }

    private static int literalsStart(byte[] block, int token) {
        return countEnd(block, block[token] >> 4 & MORE, token + 1);
    }

    private static int literalsEnd(byte[] block, int token) {
        int start = literalsStart(block, token);
        int count = block[token] >> 4 & MORE;
        for (int at = token + 1; at < start; at++) count += Byte.toUnsignedInt(block[at]);
        return start + count;
    }

    /** Passes over the bytes that continue a count. */
    private static int countEnd(byte[] block, int bits, int from) {
        if (bits < MORE) return from;
        int at = from;
        while (block[at] == (byte) FULL_BYTE) at++;
        return at + 1;
    }
}
