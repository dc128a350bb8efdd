package dev.sengi.type;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.codec.CodecErrors;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads stored rows (see {@link RowCodec}) a column at a time, and only for the rows that are still wanted. It
 * remembers where each column was found, so no value is passed over twice.
 *
 * <p>The rows lie in one array, which begins with {@link #defaults} and ends with {@link #SLACK_BYTES} to spare.
 */
public final class ColumnDecoder {
    /** A number is read as eight bytes, however short it is. */
    public static final int SLACK_BYTES = 16;

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final int[] SIZES =
            IntStream.range(0, 256).map(RowCodec::fixedSize).toArray();

    /** For each wanted column, its place among a row's stored values. */
    private final int[] places;

    private final byte[] defaults;
    private final int[] defaultsAt;
    private final int[][] positions;
    private final int[] storedCounts = new int[ColumnVector.BATCH_ROWS];
    private int[] firstValues = {};
    private byte[] bytes = {};
    private ByteBuffer buffer = ByteBuffer.wrap(bytes);
    private int located;
    private boolean anyShort;

    /**
     * @param places ascending
     * @param missing for each of those, the value in rows that were stored before the column was added
     */
    public ColumnDecoder(int[] places, SqlType<?>[] types, @Nullable Object[] missing) {
        this.places = places;
        positions = new int[places.length][ColumnVector.BATCH_ROWS];
        defaultsAt = new int[places.length];
        ByteWriter out = new ByteWriter();
        for (int i = 0; i < places.length; i++) {
            defaultsAt[i] = out.length();
            RowCodec.encodeValue(types[i], missing[i], out);
        }
        defaults = out.toArray();
    }

    public byte[] defaults() {
        return defaults;
    }

    /** Takes up a batch, whose rows begin at those offsets. It moves each past its row's count. */
    @SuppressWarnings("ReferenceEquality") // The buffer is a view of that very array.
    public void start(byte[] rows, int[] offsets, int count) {
        if (rows != bytes) buffer = ByteBuffer.wrap(rows);
        bytes = rows;
        firstValues = offsets;
        located = 0;
        if (places.length == 0) return;
        int fewest = Integer.MAX_VALUE;
        for (int row = 0; row < count; row++) {
            int stored = rows[offsets[row]++];
            if (stored < 0) {
                ByteReader in = readerAt(offsets[row] - 1);
                stored = in.count();
                offsets[row] = in.position();
            }
            storedCounts[row] = stored;
            fewest = Math.min(fewest, stored);
        }
        anyShort = fewest <= places[places.length - 1];
    }

    /**
     * Fills those rows of the vector, which must be among the rows of each earlier call for this batch.
     *
     * @return false if the values were read as objects, which the caller must check, load if they are large, and
     *     {@linkplain ColumnVector#finishObjects finish}
     */
    public boolean decode(int column, int[] rows, int count, ColumnVector into) {
        try {
            for (; located <= column; located++) locate(located, rows, count);
            int[] at = positions[column];
            if (decodeInPlace(at, rows, count, into)) return true;
            @Nullable Object[] values = into.startObjects();
            for (int i = 0; i < count; i++) values[rows[i]] = RowCodec.decodeValue(readerAt(at[rows[i]]));
            return false;
        } catch (IndexOutOfBoundsException overrun) {
            throw CodecErrors.malformed("a row runs past the end of its page");
        }
    }

    private void locate(int column, int[] rows, int count) {
        int[] from = column == 0 ? firstValues : positions[column - 1];
        int[] to = positions[column];
        int steps = places[column] - (column == 0 ? 0 : places[column - 1]);
        int done = anyShort ? 0 : advanceByFours(from, to, steps, rows, count);
        for (int i = done; i < count; i++) {
            int row = rows[i];
            boolean stored = storedCounts[row] > places[column];
            to[row] = stored ? from[row] : defaultsAt[column];
            for (int step = 0; stored && step < steps; step++) to[row] = after(bytes, to[row]);
        }
    }

    /** Within a row each step must wait for the one before, but the processor overlaps those of several rows. */
    private int advanceByFours(int[] from, int[] to, int steps, int[] rows, int count) {
        byte[] page = bytes;
        int i = 0;
        for (; i + 3 < count; i += 4) {
            int a = from[rows[i]];
            int b = from[rows[i + 1]];
            int c = from[rows[i + 2]];
            int d = from[rows[i + 3]];
            for (int step = steps; step > 0; step--) {
                a = after(page, a);
                b = after(page, b);
                c = after(page, c);
                d = after(page, d);
            }
            to[rows[i]] = a;
            to[rows[i + 1]] = b;
            to[rows[i + 2]] = c;
            to[rows[i + 3]] = d;
        }
        return i;
    }

    private int after(byte[] page, int at) {
        int size = SIZES[page[at] & 0xFF];
        return size != 0 ? at + size : afterCounted(at);
    }

    private int afterCounted(int at) {
        ByteReader in = readerAt(at);
        in.skip(RowCodec.readPayloadBytes(in.u8(), in));
        return in.position();
    }

    private ByteReader readerAt(int at) {
        return new ByteReader(buffer, at, bytes.length - at);
    }

    private boolean decodeInPlace(int[] at, int[] rows, int count, ColumnVector into) {
        if (into.type instanceof WholeNumberType whole)
            return packed(whole.firstTag, whole.maxBytes, at, rows, count, into);
        if (into.type instanceof CalendarType time) return packed(time.firstTag, Long.BYTES, at, rows, count, into);
        if (into.form == LongForm.NUMERIC) return numerics(at, rows, count, into);
        if (into.form == LongForm.DOUBLE) return doubles(at, rows, count, into);
        if (into.form == LongForm.BOOLEAN) return booleans(at, rows, count, into);
        return ColumnVector.holdsAsUtf8(into.type) && texts(at, rows, count, into);
    }

    private static long signed(byte[] page, int at, int width) {
        return ((long) LONG.get(page, at) >> (Long.SIZE - Byte.SIZE * width)) & (-width >> 31);
    }

    private boolean packed(int firstTag, int maxBytes, int[] at, int[] rows, int count, ColumnVector into) {
        long[] values = into.startLongs(0);
        byte[] page = bytes;
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int width = page[at[row]] - firstTag;
            if (width >= 0 && width <= maxBytes) values[row] = signed(page, at[row] + 1, width);
            else if (!takeNull(at[row], row, into)) return false;
        }
        return true;
    }

    private boolean numerics(int[] at, int[] rows, int count, ColumnVector into) {
        byte[] page = bytes;
        int first = 0;
        while (first < count && page[at[rows[first]]] == RowCodec.NULL) first++;
        byte scale = first < count ? page[at[rows[first]] + 1] : 0;
        long[] values = into.startLongs(scale & 0xFF);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int start = at[row];
            int width = page[start] - NumericType.SHORT_TAG;
            if (width >= 0 && width <= Long.BYTES && page[start + 1] == scale)
                values[row] = signed(page, start + 2, width);
            else if (!takeNull(start, row, into)) return false;
        }
        return true;
    }

    private boolean doubles(int[] at, int[] rows, int count, ColumnVector into) {
        long[] values = into.startLongs(0);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            if (bytes[at[row]] == DoubleType.TAG) values[row] = (long) LONG.get(bytes, at[row] + 1);
            else if (!takeNull(at[row], row, into)) return false;
        }
        return true;
    }

    private boolean booleans(int[] at, int[] rows, int count, ColumnVector into) {
        long[] values = into.startLongs(0);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int tag = bytes[at[row]];
            if (tag == BooleanType.TRUE_TAG || tag == BooleanType.FALSE_TAG)
                values[row] = tag == BooleanType.TRUE_TAG ? 1 : 0;
            else if (!takeNull(at[row], row, into)) return false;
        }
        return true;
    }

    private boolean texts(int[] at, int[] rows, int count, ColumnVector into) {
        byte[] page = bytes;
        long[] slices = into.startText(page);
        for (int i = 0; i < count; i++) {
            int row = rows[i];
            int tag = page[at[row]] & 0xFF;
            if (tag >= StringType.SHORT_TAG) {
                slices[row] = ColumnVector.slice(at[row] + 1, tag - StringType.SHORT_TAG);
            } else if (tag == StringType.LONG_TAG) {
                ByteReader in = readerAt(at[row] + 1);
                int length = in.count();
                slices[row] = ColumnVector.slice(in.position(), length);
            } else if (!takeNull(at[row], row, into)) {
                return false;
            }
        }
        return true;
    }

    private boolean takeNull(int at, int row, ColumnVector into) {
        if (bytes[at] != RowCodec.NULL) return false;
        into.setNull(row);
        return true;
    }
}
