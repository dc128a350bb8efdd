package dev.sengi.wal;

import java.util.Arrays;
import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/** LZ4 blocks, in pure Java: the native form warns on newer JDKs. */
public final class Lz4 {
    /** The format cannot expand by more, which bounds what a damaged length can make us allocate. */
    private static final int MAX_RATIO = 255;

    /** Up to this many literals are counted in a block's first byte, and the rest in further bytes of up to 255. */
    private static final int LITERALS_IN_TOKEN = 15;

    /** The library tests itself when it loads, which an opening need not wait for. */
    private static final class Library {
        static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();
        static final LZ4SafeDecompressor DECOMPRESSOR =
                LZ4Factory.safeInstance().safeDecompressor();
    }

    private Lz4() {}

    public static byte[] compress(byte[] raw) {
        return Library.COMPRESSOR.compress(raw);
    }

    /** A block that holds the bytes as they are, for a few bytes that are not worth compressing. */
    public static byte[] literal(byte[] raw) {
        int beyondToken = raw.length - LITERALS_IN_TOKEN;
        int headerBytes = beyondToken < 0 ? 1 : 2 + beyondToken / 255;
        byte[] block = new byte[headerBytes + raw.length];
        Arrays.fill(block, 0, headerBytes, (byte) 255);
        block[headerBytes - 1] = (byte) (beyondToken % 255);
        block[0] = (byte) (Math.min(raw.length, LITERALS_IN_TOKEN) << 4);
        System.arraycopy(raw, 0, block, headerBytes, raw.length);
        return block;
    }

    public static byte[] decompress(byte[] block, int rawBytes) {
        if (rawBytes < 0 || rawBytes > (long) block.length * MAX_RATIO) throw notExpandingTo(rawBytes);
        if (block.length > rawBytes) {
            byte[] tail = Arrays.copyOfRange(block, block.length - rawBytes, block.length);
            if (Arrays.equals(block, literal(tail))) return tail;
        }
        byte[] raw = new byte[rawBytes];
        try {
            if (Library.DECOMPRESSOR.decompress(block, raw) == rawBytes) return raw;
        } catch (LZ4Exception | IndexOutOfBoundsException e) {
            throw notExpandingTo(rawBytes);
        }
        throw notExpandingTo(rawBytes);
    }

    private static DamageException notExpandingTo(int rawBytes) {
        return new DamageException("A compressed block does not expand to its " + rawBytes
                + " bytes. Restore the database from a backup.");
    }
}
