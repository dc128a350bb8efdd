package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.value.StreamedValue;
import dev.sengi.value.Values;
import org.jspecify.annotations.Nullable;

/** The parameters of one prepared text: this execution's values, and the types that its plans were made for. */
final class Parameters {
    /** Stored values, or the text of an untyped one. */
    final @Nullable Object[] values;
    /** Null where untyped. A new array after each change, so that plans can tell. */
    @Nullable
    DataType[] types;

    private final @Nullable Class<?>[] classes;

    Parameters(int count) {
        values = new Object[count];
        types = new DataType[count];
        classes = new Class<?>[count];
    }

    /** A null keeps the type that its parameter had, since it fits any plan. */
    void bind(@Nullable Object[] given) {
        if (given.length != values.length) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "the statement has " + values.length + " parameters, but " + given.length + " values were given");
        }
        for (int i = 0; i < values.length; i++) {
            Object value = given[i];
            if (value != null && classOf(value) != classes[i]) retype(i, value);
            values[i] = value == null || value instanceof Long || value instanceof Integer || value instanceof String
                    ? value
                    : checked(value);
        }
    }

    private void retype(int index, Object value) {
        DataType type = value instanceof Untyped ? null : typeOf(value);
        types = types.clone();
        types[index] = type;
        classes[index] = classOf(value);
    }

    private static Class<?> classOf(Object value) {
        return value instanceof StreamedValue streamed ? streamed.kind().valueClass() : value.getClass();
    }

    private static DataType typeOf(Object value) {
        return value instanceof StreamedValue streamed ? DataType.of(streamed.kind()) : Values.typeOf(value);
    }

    /** Rounds a time to microseconds, and refuses what is beyond its type's range. */
    private static Object checked(Object value) {
        if (value instanceof StreamedValue) return value;
        return value instanceof Untyped untyped ? untyped.text() : Values.convert(value, Values.typeOf(value));
    }
}
