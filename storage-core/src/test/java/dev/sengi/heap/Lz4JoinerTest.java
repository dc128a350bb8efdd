package dev.sengi.heap;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.sengi.type.Pieces;
import dev.sengi.wal.Lz4;
import java.io.ByteArrayOutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Lz4JoinerTest {
    private record ListedPieces(List<byte[]> pieces) implements Pieces {
        @Override
        public int pieceCount() {
            return pieces.size();
        }

        @Override
        public byte[] piece(int index) {
            return pieces.get(index);
        }
    }

    @Test
    void theLibraryExpandsWhatWasCompressedInPieces() {
        for (int seed = 0; seed < 2000; seed++) {
            Random random = new Random(seed);
            List<byte[]> pieces = new ArrayList<>();
            for (int left = 1 + random.nextInt(6); left > 0; left--) pieces.add(piece(random));
            Deque<byte[]> block = new ArrayDeque<>();
            Lz4Joiner.compress(
                    new ListedPieces(pieces), (bytes, from, to) -> block.push(Arrays.copyOfRange(bytes, from, to)));
            byte[] raw = joined(pieces);
            assertArrayEquals(raw, Lz4.decompress(joined(block), raw.length), "seed " + seed);
        }
    }

    /** Runs of noise and of repeats, with lengths around those at which a count takes another byte. */
    private static byte[] piece(Random random) {
        byte[] piece = new byte[1 + random.nextInt(random.nextBoolean() ? 30 : 1200)];
        random.nextBytes(piece);
        for (int runs = random.nextInt(4); runs > 0; runs--) {
            int from = random.nextInt(piece.length);
            Arrays.fill(piece, from, Math.min(piece.length, from + random.nextInt(600)), (byte) -1);
        }
        return piece;
    }

    private static byte[] joined(Iterable<byte[]> parts) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        parts.forEach(all::writeBytes);
        return all.toByteArray();
    }
}
