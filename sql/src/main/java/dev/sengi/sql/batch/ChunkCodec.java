package dev.sengi.sql.batch;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.sql.spill.RowSerializer;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.ColumnVector.Storage;
import dev.sengi.type.StreamedValue;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;

/**
 * Up to a batch of rows as bytes in a temporary file: their count, and then each column.
 *
 * <pre>
 * storage (1), scale (varint), whether it has nulls (1), and then
 *   for longs    each (8)
 *   for UTF-8    each slice (8), then all the text with its length (varint)
 *   for objects  all as one row; see RowSerializer
 * and last, if it has nulls, a flag for each row (1)
 * </pre>
 */
final class ChunkCodec {
    private static final Storage[] STORAGES = Storage.values();

    private ChunkCodec() {}

    @SuppressWarnings("EnumOrdinal") // The file does not outlast the statement.
    static void write(BatchStore rows, ByteWriter out, List<StreamedValue> aside) {
        int count = rows.size();
        out.i32(count);
        for (int column = 0; column < rows.layout.size(); column++) {
            ColumnVector values = rows.column(column).values;
            out.u8(values.storage.ordinal());
            out.varint(values.scale);
            out.u8(values.hasNulls ? 1 : 0);
            if (values.storage == Storage.OBJECTS)
                RowSerializer.write(Arrays.copyOf(values.objects, count), out, aside);
            else for (int row = 0; row < count; row++) out.i64(values.longs[row]);
            if (values.storage == Storage.UTF8) {
                out.varint(rows.column(column).textBytes());
                out.bytes(values.text, 0, rows.column(column).textBytes());
            }
            for (int row = 0; values.hasNulls && row < count; row++) out.u8(values.nulls[row] ? 1 : 0);
        }
    }

    /** Fills the batch's own vectors. Their text stays in the array. */
    static void read(byte[] bytes, Batch into, int width, List<StreamedValue> aside) {
        ByteReader in = new ByteReader(ByteBuffer.wrap(bytes));
        int count = in.i32();
        into.selection.selectFirst(count);
        for (int column = 0; column < width; column++) {
            ColumnVector values = into.own(column);
            Storage storage = STORAGES[in.u8()];
            int scale = (int) in.varint();
            boolean hasNulls = in.u8() != 0;
            if (storage == Storage.OBJECTS) {
                System.arraycopy(RowSerializer.read(in, aside), 0, values.startObjects(), 0, count);
                values.finishObjects(into.selection.rows, count);
            } else {
                long[] longs = storage == Storage.UTF8 ? values.startText(bytes) : values.startLongs(scale);
                in.view(count * Long.BYTES).asLongBuffer().get(longs, 0, count);
            }
            if (storage == Storage.UTF8) {
                int length = in.count();
                for (int row = 0; row < count; row++) values.longs[row] += ColumnVector.slice(in.position(), 0);
                in.skip(length);
            }
            for (int row = 0; hasNulls && row < count; row++) {
                if (in.u8() != 0) values.setNull(row);
            }
        }
    }
}
