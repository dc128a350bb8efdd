package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.wal.Lz4;
import java.nio.ByteBuffer;

/**
 * A whole page in the log, in one of two forms.
 *
 * <pre>
 * compressed  n (2), then an LZ4 block of n bytes
 * plain       0 (2); a bit for each 256 bytes of the page, lowest first (4); then the pieces whose bit is set. The
 *             others are zeros.
 * </pre>
 *
 * @param pieces the bits of a plain image; 0 for a compressed one, since no page is all zeros
 * @param bytes a view of the log record, good for as long as that is
 */
public record PageImage(int pieces, ByteBuffer bytes) {
    private static final int PIECE_BYTES = PageHeader.PAGE_BYTES / Integer.SIZE;
    private static final byte[] ZEROS = new byte[PIECE_BYTES];

    static PageImage read(ByteReader in) {
        int compressed = in.u16();
        int pieces = compressed == 0 ? in.i32() : 0;
        return new PageImage(pieces, in.view(compressed + Integer.bitCount(pieces) * PIECE_BYTES));
    }

    public void copyTo(ByteBuffer page) {
        if (pieces == 0) {
            byte[] block = new byte[bytes.limit()];
            bytes.get(0, block);
            page.put(0, Lz4.decompress(block, PageHeader.PAGE_BYTES));
            return;
        }
        for (int piece = 0, from = 0; piece < Integer.SIZE; piece++) {
            if ((pieces >>> piece & 1) == 0) {
                page.put(piece * PIECE_BYTES, ZEROS);
            } else {
                page.put(piece * PIECE_BYTES, bytes, from, PIECE_BYTES);
                from += PIECE_BYTES;
            }
        }
    }

    /**
     * Writes the images of one file. Compressing a page takes longer than logging it whole, so it goes on only while
     * it halves them, and is otherwise tried again now and then. Thread-safe: a race changes only which form is used.
     */
    public static final class Writer {
        private static final int PLAIN_IMAGES_PER_TRY = 127;

        private int plainImagesLeft;

        void write(ByteBuffer page, ByteWriter out) {
            int pieces = piecesInUse(page);
            if (--plainImagesLeft < 0) {
                byte[] block = Lz4.compress(PageHeader.copyOf(page));
                boolean halved = 2 * block.length <= Integer.bitCount(pieces) * PIECE_BYTES;
                plainImagesLeft = halved ? 0 : PLAIN_IMAGES_PER_TRY;
                if (halved) {
                    out.u16(block.length);
                    out.bytes(block);
                    return;
                }
            }
            out.u16(0);
            out.i32(pieces);
            for (int left = pieces; left != 0; left &= left - 1)
                out.bytes(page, Integer.numberOfTrailingZeros(left) * PIECE_BYTES, PIECE_BYTES);
        }

        private static int piecesInUse(ByteBuffer page) {
            int pieces = 0;
            for (int at = 0; at < PageHeader.PAGE_BYTES; ) {
                if (page.getLong(at) == 0) {
                    at += Long.BYTES;
                } else {
                    pieces |= 1 << (at / PIECE_BYTES);
                    at = (at / PIECE_BYTES + 1) * PIECE_BYTES;
                }
            }
            return pieces;
        }
    }
}
