package dev.sengi.sql.spill;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.json.Jsonb;
import dev.sengi.type.RecordValue;
import dev.sengi.type.RowCodec;
import dev.sengi.type.StreamedValue;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Measures, writes and reads rows. */
public final class RowSerializer {
    private static final int VALUE = 0;
    private static final int NESTED = 1;
    private static final int ASIDE = 2;
    private static final int OBJECT_BYTES = 24;

    private RowSerializer() {}

    /** About how much heap the row takes. */
    public static long heapBytes(@Nullable Object[] row) {
        long bytes = OBJECT_BYTES + 4L * row.length;
        for (Object value : row) bytes += valueBytes(value);
        return bytes;
    }

    /** About how much heap one of a row's values takes. */
    public static long valueBytes(@Nullable Object value) {
        if (value == null) return 0;
        if (value instanceof String text) return 2L * OBJECT_BYTES + text.length();
        if (value instanceof BigDecimal number) return 2L * OBJECT_BYTES + number.precision();
        if (value instanceof Number || value instanceof LocalDate) return OBJECT_BYTES;
        if (value instanceof Object[] nested) return heapBytes(nested);
        if (value instanceof RecordValue record)
            return OBJECT_BYTES + heapBytes(record.values().toArray());
        if (value instanceof byte[] binary) return OBJECT_BYTES + (long) binary.length;
        if (value instanceof Jsonb document) return 2L * OBJECT_BYTES + document.byteCount();
        return value instanceof List<?> array ? heapBytes(array.toArray()) : OBJECT_BYTES;
    }

    /** Streamed values are not in memory as it is. They are put aside, and only their places there are written. */
    public static void write(@Nullable Object[] row, ByteWriter out, List<StreamedValue> aside) {
        out.varint(row.length);
        for (Object value : row) {
            if (value instanceof Object[] nested) {
                out.u8(NESTED);
                write(nested, out, aside);
            } else if (value instanceof StreamedValue streamed) {
                out.u8(ASIDE);
                out.i32(aside.size());
                aside.add(streamed);
            } else {
                out.u8(VALUE);
                RowCodec.encodeUntyped(value, out);
            }
        }
    }

    public static @Nullable Object[] read(ByteReader in, List<StreamedValue> aside) {
        @Nullable Object[] row = new Object[in.count()];
        for (int i = 0; i < row.length; i++) {
            row[i] = switch (in.u8()) {
                case NESTED -> read(in, aside);
                case ASIDE -> aside.get(in.i32());
                default -> RowCodec.decodeValue(in);
            };
        }
        return row;
    }
}
