package dev.sengi.type;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One column of a batch of rows. Only the rows that the batch selects mean anything. Its fields are open, because the
 * loops that read and fill them are the executor's innermost.
 *
 * <p>A type that has a {@link LongForm} is always held as longs, but for numerics that are too long or differ in scale.
 * Text is held as UTF-8 if it came from a page, and else as strings.
 */
public final class ColumnVector {
    /** The most rows in a batch. */
    public static final int BATCH_ROWS = 1024;

    /** Where the values are. */
    public enum Storage {
        /** In {@link ColumnVector#longs}, with 0 for a null. */
        LONGS,
        /** In {@link ColumnVector#text}. Each of the longs is a {@link ColumnVector#slice}, an empty one for a null. */
        UTF8,
        /** In {@link ColumnVector#objects}, as a row holds them. */
        OBJECTS
    }

    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final long[] NO_LONGS = {};
    private static final byte[] NO_BYTES = {};
    private static final boolean[] NO_FLAGS = {};

    /** Null for objects that are only carried along. */
    public final @Nullable SqlType<?> type;

    public final @Nullable LongForm form;
    public Storage storage = Storage.OBJECTS;
    public long[] longs = NO_LONGS;
    public int scale;
    public byte[] text = NO_BYTES;
    public @Nullable Object[] objects = {};

    /** Unless this is set, {@link #nulls} is not read, and is false throughout. */
    public boolean hasNulls;

    public boolean[] nulls = NO_FLAGS;

    public ColumnVector(@Nullable SqlType<?> type) {
        this.type = type;
        form = LongForm.of(type);
    }

    /** Whether the type's values order as their UTF-8 does, once any padding is dropped. */
    public static boolean holdsAsUtf8(@Nullable SqlType<?> type) {
        return type instanceof TextType || type instanceof VarcharType || type instanceof BpcharType;
    }

    public static long slice(int offset, int length) {
        return (long) offset << Integer.SIZE | length;
    }

    public static int offset(long slice) {
        return (int) (slice >>> Integer.SIZE);
    }

    public static int length(long slice) {
        return (int) slice;
    }

    /**
     * The first seven bytes of the slice, as a positive number that orders as they do. Text has no zero byte, so a shorter
     * one is filled up with those. The array must have eight bytes to spare behind its text.
     */
    public static long prefix(byte[] text, long slice) {
        int bits = Byte.SIZE * Math.min(length(slice), Long.BYTES - 1);
        return ((long) LONG.get(text, offset(slice)) & ~(-1L >>> bits)) >>> Byte.SIZE;
    }

    /** The slice without its trailing spaces. */
    public static long unpadded(byte[] text, long slice) {
        int start = offset(slice);
        int length = length(slice);
        while (length > 0 && text[start + length - 1] == ' ') length--;
        return slice(start, length);
    }

    /** Starts a batch of longs without nulls, and returns them to be filled. */
    public long[] startLongs(int newScale) {
        start(Storage.LONGS);
        scale = newScale;
        if (longs.length == 0) longs = new long[BATCH_ROWS];
        return longs;
    }

    /** Starts a batch of slices of those bytes, which are not copied, and end with eight to spare. */
    public long[] startText(byte[] bytes) {
        long[] slices = startLongs(0);
        storage = Storage.UTF8;
        text = bytes;
        return slices;
    }

    /** Starts a batch of objects, which ends with {@link #finishObjects}. */
    public @Nullable Object[] startObjects() {
        start(Storage.OBJECTS);
        if (objects.length == 0) objects = new Object[BATCH_ROWS];
        return objects;
    }

    private void start(Storage next) {
        if (hasNulls) Arrays.fill(nulls, false);
        hasNulls = false;
        storage = next;
    }

    /** Notes the nulls among those rows of {@link #objects}, and moves the values to longs if all fit. */
    public void finishObjects(int[] rows, int count) {
        int common = form == null ? -1 : commonScale(form, rows, count);
        if (common >= 0) startLongs(common);
        for (int i = 0; i < count; i++) {
            Object value = objects[rows[i]];
            if (value == null) setNull(rows[i]);
            else if (common >= 0) longs[rows[i]] = requireNonNull(form).toLong(requireNonNull(type), value);
        }
    }

    private int commonScale(LongForm as, int[] rows, int count) {
        int common = -1;
        for (int i = 0; as == LongForm.NUMERIC && i < count; i++) {
            Object value = objects[rows[i]];
            if (value == null) continue;
            int own = as.scaleOf(value);
            if (own < 0 || (common >= 0 && own != common)) return -1;
            common = own;
        }
        return Math.max(common, 0);
    }

    public void setNull(int row) {
        if (storage == Storage.OBJECTS) objects[row] = null;
        else longs[row] = 0;
        if (row >= nulls.length) nulls = Arrays.copyOf(nulls, Math.max(longs.length, objects.length));
        nulls[row] = true;
        hasNulls = true;
    }

    public boolean isNull(int row) {
        return hasNulls && nulls[row];
    }

    /** The value as a row holds it. */
    public @Nullable Object get(int row) {
        if (storage == Storage.OBJECTS) return objects[row];
        if (isNull(row)) return null;
        long value = longs[row];
        return storage == Storage.UTF8
                ? new String(text, offset(value), length(value), UTF_8)
                : requireNonNull(form).toValue(requireNonNull(type), value, scale);
    }
}
