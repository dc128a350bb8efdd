package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.json.Jsonb;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.math.BigDecimal;
import java.util.List;

/** Brings the values that users give to the classes that the engine takes. */
public final class JavaValues {
    private JavaValues() {}

    /** The value in one of the value classes, if it has a counterpart there. */
    static Object plain(Object value) {
        if (value instanceof String || value instanceof Long) return value;
        Object stored = ValueMapping.unwrapped(value);
        Object plain = stored instanceof Enum<?> constant ? constant.name() : Values.canonical(stored);
        return plain instanceof List<?> elements ? ArrayValue.map(elements, JavaValues::plain) : plain;
    }

    /** A stored value as users get it: {@code jsonb} is text. */
    static Object forUser(Object value) {
        if (value instanceof List<?> elements) return ArrayValue.map(elements, JavaValues::forUser);
        return value instanceof Jsonb ? value.toString() : value;
    }

    static DataType elementOrWhole(DataType type) {
        return type.isArray() ? type.elementType() : type;
    }

    /** Converts as SQL's assignment does, and names the column if that fails. */
    static Object forColumn(Object value, Column column) {
        if (column.type().kind().valueClass().isInstance(value)
                && !column.type().isArray()) return value;
        try {
            return Values.convert(plain(value), column.type());
        } catch (SengiException e) {
            throw new SengiException(e.sqlState(), "column \"" + column.name() + "\": " + e.getMessage(), e);
        }
    }

    /** Converts without rounding or cutting, either of which would find another key than the one asked for. */
    public static Object forKey(Object given, DataType type) {
        Class<?> wanted = type.kind().valueClass();
        if (isInteger(wanted) && isInteger(given.getClass())) return given;
        Object value = plain(given);
        if (type.isArray() && value instanceof List<?> elements)
            return Values.convert(
                    ArrayValue.map(elements, element -> forKey(element, type.elementType())), SqlTypes.unlimited(type));
        DataType unlimited = type.precision() == 0 ? type : SqlTypes.unlimited(type);
        if (wanted.isInstance(value) || (value instanceof String && type.equals(DataType.JSONB)))
            return Values.convert(value, unlimited);
        if (wanted != String.class) {
            Object converted = Values.convert(value, unlimited);
            if (SqlTypes.of(type).erased().compare(converted, value) == 0 && !losesDigits(value, converted))
                return converted;
        }
        throw Misuse.type("the %s %s is no value of a key of type %s; give a %s"
                .formatted(given.getClass().getSimpleName(), Values.toText(value), type, wanted.getSimpleName()));
    }

    /** A comparison cannot tell, since it rounds the integer to a float too. */
    private static boolean losesDigits(Object value, Object converted) {
        return value instanceof Long whole
                && (converted instanceof Double || converted instanceof Float)
                && new BigDecimal(((Number) converted).doubleValue()).compareTo(BigDecimal.valueOf(whole)) != 0;
    }

    static boolean isInteger(Class<?> type) {
        return type == Long.class || type == Integer.class || type == Short.class;
    }
}
