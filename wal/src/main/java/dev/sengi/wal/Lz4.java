package dev.sengi.wal;

import net.jpountz.lz4.LZ4Compressor;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import net.jpountz.lz4.LZ4SafeDecompressor;

/** LZ4 blocks, in pure Java: the native form warns on newer JDKs. */
public final class Lz4 {
    /** The format cannot expand by more, which bounds what a damaged length can make us allocate. */
    private static final int MAX_RATIO = 255;

    private static final LZ4Compressor COMPRESSOR = LZ4Factory.safeInstance().fastCompressor();
    private static final LZ4SafeDecompressor DECOMPRESSOR =
            LZ4Factory.safeInstance().safeDecompressor();

    private Lz4() {}

    public static byte[] compress(byte[] raw) {
        return COMPRESSOR.compress(raw);
    }

    public static byte[] decompress(byte[] block, int rawBytes) {
        if (rawBytes < 0 || rawBytes > (long) block.length * MAX_RATIO) throw notExpandingTo(rawBytes);
        byte[] raw = new byte[rawBytes];
        try {
            if (DECOMPRESSOR.decompress(block, raw) == rawBytes) return raw;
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
