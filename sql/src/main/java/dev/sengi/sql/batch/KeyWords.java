package dev.sengi.sql.batch;

import static dev.sengi.type.ColumnVector.BATCH_ROWS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sengi.codec.ByteWriter;
import dev.sengi.type.BpcharType;
import dev.sengi.type.ColumnVector;
import dev.sengi.type.KeyCodec;
import dev.sengi.type.LongForm;
import dev.sengi.type.Numerics;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The keys of a batch's rows, as one long for each column, and a hash of those. Equal values give equal words, however
 * their vectors hold them. Most values are their word. Any other is <em>indirect</em>: its word is a hash, and its bytes
 * tell it from others with that hash.
 *
 * <pre>
 * top byte  the word is
 * 80        null if the rest is 0, and else indirect
 * any other a long; or up to 7 bytes of text, under their count; or a numeric's digits and scale (6 bits)
 * </pre>
 */
final class KeyWords {
    private static final long NULL = Long.MIN_VALUE;
    private static final int SCALE_BITS = 6;
    private static final int MOST_DIGITS = 14;
    private static final long MOST_UNSCALED = 99_999_999_999_999L;
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    final long[][] words;
    final long[] hashes = new long[BATCH_ROWS];

    /** Whether any of the batch's words is indirect. */
    boolean anyIndirect;

    private final byte[][][] bytes;
    private final long[][] slices;
    private final ByteWriter scratch = new ByteWriter(0);

    KeyWords(int width) {
        words = new long[width][BATCH_ROWS];
        bytes = new byte[width][0][];
        slices = new long[width][0];
    }

    static boolean isIndirect(long word) {
        return word >> 56 == Byte.MIN_VALUE && word != NULL;
    }

    /** Adds a word to a hash, all of whose bits then depend on all of the word's. */
    static long mix(long hash, long word) {
        long mixed = (hash ^ word) * 0x9E3779B97F4A7C15L;
        mixed = (mixed ^ (mixed >>> 32)) * 0xD6E8FEB86659FD93L;
        return mixed ^ (mixed >>> 32);
    }

    /** Takes the keys of some rows, such that those are the same that SQL finds equal. */
    void encode(Batch batch, int[] columns, SelectionVector rows) {
        encode(batch, columns, rows, true);
    }

    /** As {@link #encode}, but keeps apart what only compares as equal. No column may be of objects. */
    void encodeAsStored(Batch batch, int[] columns, SelectionVector rows) {
        encode(batch, columns, rows, false);
    }

    private void encode(Batch batch, int[] columns, SelectionVector rows, boolean byEquality) {
        anyIndirect = false;
        for (int column = 0; column < columns.length; column++) {
            ColumnVector values = batch.column(columns[column]);
            if (values.storage == ColumnVector.Storage.OBJECTS) objects(column, values, rows);
            else if (values.storage == ColumnVector.Storage.UTF8)
                texts(column, values, rows, byEquality && values.type instanceof BpcharType);
            else if (byEquality && (values.form == LongForm.NUMERIC || values.form == LongForm.DOUBLE))
                numbers(column, values, rows);
            else longs(column, values.longs, rows);
            for (int i = 0; values.hasNulls && i < rows.count; i++) {
                if (values.nulls[rows.rows[i]]) words[column][rows.rows[i]] = NULL;
            }
        }
        hash(rows);
    }

    void hash(SelectionVector rows) {
        int[] selected = rows.rows;
        long[] first = words[0];
        for (int i = 0; i < rows.count; i++) hashes[selected[i]] = mix(0, first[selected[i]]);
        for (int column = 1; column < words.length; column++) {
            long[] further = words[column];
            for (int i = 0; i < rows.count; i++) hashes[selected[i]] = mix(hashes[selected[i]], further[selected[i]]);
        }
    }

    private void longs(int column, long[] values, SelectionVector rows) {
        long[] out = words[column];
        for (int i = 0; i < rows.count; i++) out[rows.rows[i]] = ofLong(column, rows.rows[i], values[rows.rows[i]]);
    }

    private long ofLong(int column, int row, long value) {
        if (value >> 56 != Byte.MIN_VALUE) return value;
        return indirect(
                column, row, ByteBuffer.allocate(Long.BYTES).putLong(value).array(), ColumnVector.slice(0, Long.BYTES));
    }

    private void numbers(int column, ColumnVector values, SelectionVector rows) {
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            words[column][row] = values.form == LongForm.DOUBLE
                    ? ofLong(column, row, LongForm.DOUBLE.ordered(values.longs[row]))
                    : ofNumeric(column, row, values.longs[row], values.scale);
        }
    }

    private long ofNumeric(int column, int row, long digits, int scale) {
        long unscaled = digits;
        int least = scale;
        for (; least > 0 && unscaled % 10 == 0; least--) unscaled /= 10;
        if (unscaled >= -MOST_UNSCALED && unscaled <= MOST_UNSCALED && least >> SCALE_BITS == 0)
            return unscaled << SCALE_BITS | least;
        return ofKeyBytes(column, row, SqlTypes.NUMERIC, BigDecimal.valueOf(digits, scale));
    }

    private void texts(int column, ColumnVector values, SelectionVector rows, boolean padded) {
        long[] out = words[column];
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            out[row] = ofText(column, row, values.text, values.longs[row], padded);
        }
    }

    private long ofText(int column, int row, byte[] text, long given, boolean padded) {
        long slice = padded ? ColumnVector.unpadded(text, given) : given;
        int length = ColumnVector.length(slice);
        if (length >= Long.BYTES) return indirect(column, row, text, slice);
        return packed(text, ColumnVector.offset(slice), length) | (long) length << 56;
    }

    /** Fewer than eight bytes. */
    private static long packed(byte[] text, int start, int length) {
        if (start <= text.length - Long.BYTES) return (long) LONG.get(text, start) & ((1L << (Byte.SIZE * length)) - 1);
        long word = 0;
        for (int i = length - 1; i >= 0; i--) word = word << Byte.SIZE | (text[start + i] & 0xFF);
        return word;
    }

    private void objects(int column, ColumnVector values, SelectionVector rows) {
        SqlType<?> type = requireNonNull(values.type);
        for (int i = 0; i < rows.count; i++) {
            int row = rows.rows[i];
            Object value = StreamedValue.whole(values.objects[row]);
            if (value != null) words[column][row] = ofObject(column, row, type, value);
        }
    }

    private long ofObject(int column, int row, SqlType<?> type, Object value) {
        if (ColumnVector.holdsAsUtf8(type)) {
            byte[] text = ((String) value).getBytes(UTF_8);
            return ofText(column, row, text, ColumnVector.slice(0, text.length), type instanceof BpcharType);
        }
        if (value instanceof BigDecimal number) {
            BigDecimal least = Numerics.canonical(number);
            if (least.precision() - Math.min(0, least.scale()) <= MOST_DIGITS) {
                BigDecimal plain = least.setScale(Math.max(0, least.scale()), RoundingMode.UNNECESSARY);
                return ofNumeric(column, row, LongForm.NUMERIC.toLong(type, plain), plain.scale());
            }
        }
        return ofKeyBytes(column, row, type, value);
    }

    private long ofKeyBytes(int column, int row, SqlType<?> type, Object value) {
        scratch.reset();
        KeyCodec.encode(type, value, false, false, scratch);
        return indirect(column, row, scratch.toArray(), ColumnVector.slice(0, scratch.length()));
    }

    /** Notes the bytes of an indirect value, and returns its word. */
    @SuppressWarnings(
            "ReferenceEquality") // Storing a reference costs the collector's barrier, and it is mostly there already.
    long indirect(int column, int row, byte[] source, long slice) {
        if (slices[column].length == 0) {
            slices[column] = new long[BATCH_ROWS];
            bytes[column] = new byte[BATCH_ROWS][];
        }
        anyIndirect = true;
        if (bytes[column][row] != source) bytes[column][row] = source;
        slices[column][row] = slice;
        int at = ColumnVector.offset(slice);
        int length = ColumnVector.length(slice);
        int last = at + length - Long.BYTES;
        long hash = length;
        for (; at < last; at += Long.BYTES) hash = mix(hash, (long) LONG.get(source, at));
        long tail = length < Long.BYTES ? packed(source, at, length) : (long) LONG.get(source, last);
        return NULL | mix(hash, tail) >>> Byte.SIZE | 1;
    }

    byte[] copyOfBytes(int column, int row) {
        int start = ColumnVector.offset(slices[column][row]);
        return Arrays.copyOfRange(bytes[column][row], start, start + ColumnVector.length(slices[column][row]));
    }

    boolean hasBytes(int column, int row, byte[] other) {
        byte[] own = bytes[column][row];
        int start = ColumnVector.offset(slices[column][row]);
        int length = ColumnVector.length(slices[column][row]);
        if (length != other.length) return false;
        if (length < Long.BYTES || length > 2 * Long.BYTES)
            return Arrays.equals(own, start, start + length, other, 0, length);
        int last = length - Long.BYTES;
        return (long) LONG.get(own, start) == (long) LONG.get(other, 0)
                && (long) LONG.get(own, start + last) == (long) LONG.get(other, last);
    }
}
