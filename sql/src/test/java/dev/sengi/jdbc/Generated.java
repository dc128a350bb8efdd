package dev.sengi.jdbc;

import dev.sengi.jdbc.convert.BulkInput;
import dev.sengi.jdbc.convert.TextInput;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Arrays;
import java.util.Random;

/** Seeded values of any length that take no memory. */
final class Generated {
    private Generated() {}

    /** Stretches of noise and of short repeats, or noise alone. */
    static InputStream bytes(long seed, long length, boolean compressible) {
        Random random = new Random(seed);
        return new BulkInput() {
            private byte[] stretch = {};
            private int at;
            private long left = length;

            @Override
            protected int readSome(byte[] into, int offset, int most) {
                if (left == 0) return -1;
                if (at == stretch.length) {
                    stretch = new byte[1 + random.nextInt(1 << (2 + random.nextInt(17)))];
                    int period = compressible && random.nextInt(8) > 0 ? 1 + random.nextInt(300) : stretch.length;
                    byte[] noise = new byte[period];
                    random.nextBytes(noise);
                    for (int i = 0; i < stretch.length; i += period)
                        System.arraycopy(noise, 0, stretch, i, Math.min(period, stretch.length - i));
                    at = 0;
                }
                int count = (int) Math.min(left, Math.min(most, stretch.length - at));
                System.arraycopy(stretch, at, into, offset, count);
                at += count;
                left -= count;
                return count;
            }
        };
    }

    /** Characters of every width, with surrogate pairs across each kind of boundary. */
    static Reader text(int repeats) {
        String unit = "a\u00e9\u20ac\ud83d\ude00 z";
        return new Reader() {
            private long at;

            @Override
            public int read(char[] into, int offset, int most) {
                int count = (int) Math.min(most, (long) repeats * unit.length() - at);
                for (int i = 0; i < count; i++) into[offset + i] = unit.charAt((int) (at++ % unit.length()));
                return count == 0 && most > 0 ? -1 : count;
            }

            @Override
            public void close() {}
        };
    }

    static boolean same(InputStream expected, InputStream actual) throws IOException {
        while (true) {
            byte[] part = expected.readNBytes(50_000);
            if (!Arrays.equals(part, actual.readNBytes(50_000))) return false;
            if (part.length == 0) return true;
        }
    }

    static boolean same(Reader expected, Reader actual) throws IOException {
        return same(new TextInput(expected, Long.MAX_VALUE), new TextInput(actual, Long.MAX_VALUE));
    }
}
