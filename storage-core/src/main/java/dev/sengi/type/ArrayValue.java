package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.Collection;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The value of an array: an immutable list that may hold nulls. Any list whose elements are of the right class serves as
 * an array's value; only this class can begin at the subscript 0, as the catalog's vectors do.
 */
public final class ArrayValue extends AbstractList<@Nullable Object> implements RandomAccess {
    public static final ArrayValue EMPTY = new ArrayValue(new Object[0], 1);

    /** PostgreSQL's limit. */
    private static final int MAX_ELEMENTS = (1 << 27) - 1;

    private static final int HEAP_BYTES_PER_ELEMENT = 128;
    private static final long LIMIT =
            Math.min(MAX_ELEMENTS, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_ELEMENT);

    private final @Nullable Object[] elements;
    private final int lowerBound;

    private ArrayValue(@Nullable Object[] elements, int lowerBound) {
        checkSize(elements.length);
        this.elements = elements;
        this.lowerBound = elements.length == 0 ? 1 : lowerBound;
    }

    public static ArrayValue of(Collection<?> elements) {
        return new ArrayValue(elements.toArray(), 1);
    }

    /** The elements of a Java array, boxed if they are primitive. */
    static ArrayValue ofJavaArray(Object array) {
        @Nullable Object[] elements = new Object[Array.getLength(array)];
        for (int i = 0; i < elements.length; i++) elements[i] = Array.get(array, i);
        return new ArrayValue(elements, 1);
    }

    /** An array whose first subscript is 0 or 1. */
    public static ArrayValue from(int lowerBound, Collection<?> elements) {
        if (lowerBound != 0 && lowerBound != 1) throw otherLowerBound();
        return new ArrayValue(elements.toArray(), lowerBound);
    }

    /** The array with each element that is not null changed. */
    public static ArrayValue map(List<?> array, UnaryOperator<Object> change) {
        @Nullable Object[] changed = array.toArray(new Object[0]);
        for (int i = 0; i < changed.length; i++) {
            Object element = changed[i];
            if (element != null) changed[i] = change.apply(element);
        }
        return new ArrayValue(changed, lowerBound(array));
    }

    /** The subscript of the first element. */
    public static int lowerBound(List<?> array) {
        return array instanceof ArrayValue value ? value.lowerBound : 1;
    }

    /** Refuses, with 54000, an array of so many elements if that is too many. */
    public static void checkSize(long elements) {
        if (elements <= LIMIT) return;
        throw new SengiException(
                SqlState.PROGRAM_LIMIT_EXCEEDED,
                "array size exceeds the maximum allowed (%d elements, one for each %d bytes of the heap and at most %d)"
                        .formatted(LIMIT, HEAP_BYTES_PER_ELEMENT, MAX_ELEMENTS));
    }

    public static SengiException otherLowerBound() {
        return TypeErrors.unsupported("an array whose first subscript is not 1 is not supported");
    }

    public static SengiException moreDimensions() {
        return TypeErrors.unsupported("an array of more than one dimension is not supported");
    }

    @Override
    public @Nullable Object get(int index) {
        return elements[index];
    }

    @Override
    public int size() {
        return elements.length;
    }
}
