package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.RowCodec;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Measures, writes and reads rows. */
public final class Rows {
    private static final int VALUE = 0;
    private static final int NESTED = 1;
    private static final int OBJECT_BYTES = 24;

    private Rows() {}

    /** About how much heap the row takes. */
    public static long heapBytes(@Nullable Object[] row) {
        long bytes = OBJECT_BYTES + 4L * row.length;
        for (Object value : row) {
            if (value instanceof Object[] nested) bytes += heapBytes(nested);
            else if (value instanceof String text) bytes += 2L * OBJECT_BYTES + text.length();
            else if (value instanceof byte[] binary) bytes += OBJECT_BYTES + (long) binary.length;
            else if (value instanceof BigDecimal number) bytes += 2L * OBJECT_BYTES + number.precision();
            else if (value != null) bytes += OBJECT_BYTES;
        }
        return bytes;
    }

    static void write(@Nullable Object[] row, ByteWriter out) {
        out.varint(row.length);
        for (Object value : row) {
            out.u8(value instanceof Object[] ? NESTED : VALUE);
            if (value instanceof Object[] nested) write(nested, out);
            else RowCodec.encodeValue(value, out);
        }
    }

    static @Nullable Object[] read(ByteReader in) {
        @Nullable Object[] row = new Object[in.count()];
        for (int i = 0; i < row.length; i++) row[i] = in.u8() == NESTED ? read(in) : RowCodec.decodeValue(in);
        return row;
    }
}
