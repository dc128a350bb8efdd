package dev.sengi.type;

import java.util.Arrays;

/** A long value's raw bytes, a piece at a time and in any order, so that storing it needs no second copy. */
public interface Pieces {
    /** How much of an array or a string one piece takes. */
    int PIECE_LENGTH = 256 * 1024;

    int pieceCount();

    byte[] piece(int index);

    /** The bytes that {@link LargeValue#toBytes} gives for the value, or the value itself if it is in pieces. */
    static Pieces of(Object value) {
        if (value instanceof Pieces pieces) return pieces;
        return value instanceof String text ? ofText(text) : ofBytes(LargeValue.toBytes(value));
    }

    private static Pieces ofBytes(byte[] bytes) {
        return new Pieces() {
            @Override
            public int pieceCount() {
                return (bytes.length - 1) / PIECE_LENGTH + 1;
            }

            @Override
            public byte[] piece(int index) {
                int from = index * PIECE_LENGTH;
                return Arrays.copyOfRange(bytes, from, from + Math.min(PIECE_LENGTH, bytes.length - from));
            }
        };
    }

    private static Pieces ofText(String text) {
        return new Pieces() {
            @Override
            public int pieceCount() {
                return (text.length() - 1) / PIECE_LENGTH + 1;
            }

            @Override
            public byte[] piece(int index) {
                return LargeValue.toBytes(text.substring(start(index), start(index + 1)));
            }

            /** Never between the halves of a surrogate pair. */
            private int start(int index) {
                if (index == pieceCount()) return text.length();
                int at = index * PIECE_LENGTH;
                return at > 0 && Character.isLowSurrogate(text.charAt(at)) ? at - 1 : at;
            }
        };
    }
}
