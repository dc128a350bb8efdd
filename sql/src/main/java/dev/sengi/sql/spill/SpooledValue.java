package dev.sengi.sql.spill;

import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.Pieces;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A long value in a {@link ValueSpool}. Each instance has one owner, who releases it; a second owner takes a share. */
public final class SpooledValue extends StreamedValue implements Pieces {
    private static final int BLOCK_BYTES = 64 * 1024;

    private final ValueSpool spool;
    private final ValueSpool.Lease lease;

    SpooledValue(Kind kind, int length, ValueSpool spool, ValueSpool.Lease shared) {
        super(kind, length);
        this.spool = spool;
        this.lease = spool.share(shared, this);
    }

    /** The same bytes, to be released separately. */
    public SpooledValue share() {
        return new SpooledValue(kind(), length(), spool, lease);
    }

    /** Gives up this instance's share of the bytes. Does nothing the second time. */
    public void release() {
        spool.release(lease);
    }

    /** Releases those values of a row that are spooled. */
    public static void releaseAll(@Nullable Object @Nullable [] row) {
        if (row == null) return;
        for (Object value : row) {
            if (value instanceof SpooledValue spooled) spooled.release();
        }
    }

    @Override
    public int pieceCount() {
        return (length() - 1) / BLOCK_BYTES + 1;
    }

    @Override
    public byte[] piece(int index) {
        byte[] piece = new byte[pieceBytes(index)];
        spool.read(lease, index * BLOCK_BYTES, piece, 0, piece.length);
        return piece;
    }

    private int pieceBytes(int index) {
        return Math.min(BLOCK_BYTES, length() - index * BLOCK_BYTES);
    }

    @Override
    public Object load() {
        byte[] raw = new byte[length()];
        spool.read(lease, 0, raw, 0, raw.length);
        return ValueSpool.whole(kind(), raw);
    }

    /** The stream has a share of its own, until it is closed or has fetched its last block. */
    @Override
    public InputStream open() {
        return new Input(share());
    }

    private static final class Input extends InputStream {
        private final SpooledValue value;
        private final byte[] block = new byte[BLOCK_BYTES];
        private int position;
        private int fetched;

        Input(SpooledValue value) {
            this.value = value;
        }

        private boolean fill() throws IOException {
            if (position < fetched) return true;
            if (position == value.length()) return false;
            int index = position / BLOCK_BYTES;
            try {
                value.spool.read(value.lease, position, block, 0, value.pieceBytes(index));
                fetched += value.pieceBytes(index);
                if (fetched == value.length()) value.release();
                return true;
            } catch (SengiException e) {
                throw new IOException(e.getMessage(), e);
            }
        }

        @Override
        public int read() throws IOException {
            return fill() ? Byte.toUnsignedInt(block[position++ % BLOCK_BYTES]) : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            Objects.checkFromIndexSize(offset, length, into.length);
            int done = 0;
            while (done < length && fill()) {
                int count = Math.min(length - done, fetched - position);
                System.arraycopy(block, position % BLOCK_BYTES, into, offset + done, count);
                position += count;
                done += count;
            }
            return done == 0 && length > 0 ? -1 : done;
        }

        @Override
        public int available() {
            return value.length() - position;
        }

        @Override
        public void close() {
            value.release();
        }
    }
}
