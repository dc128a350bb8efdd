package dev.sengi.jdbc.convert;

import static java.util.Objects.requireNonNull;

import dev.sengi.jdbc.support.SqlExceptions;
import dev.sengi.schema.DataType;
import dev.sengi.sql.TypedArray;
import dev.sengi.sql.UntypedText;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.lang.invoke.MethodType;
import java.sql.Array;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An array on its way to a statement. As with PostgreSQL's driver it goes as text, so an element may be any object whose
 * text the type reads.
 *
 * @param typeName that of the elements
 */
public record ArrayLiteral(String typeName, String text) {
    private static final Map<Class<?>, String> TYPE_NAMES = Map.of(
            String.class,
            "varchar",
            Byte.class,
            "int2",
            java.sql.Date.class,
            "date",
            java.sql.Timestamp.class,
            "timestamp");

    /** An array of the driver's own, which need not be taken apart. */
    public interface Source {
        ArrayLiteral literal() throws SQLException;
    }

    /** The elements are those of a Java array, which may be of a primitive type. */
    public static ArrayLiteral of(String typeName, Object elements) throws SQLException {
        List<@Nullable String> texts = new ArrayList<>();
        for (int i = 0; i < java.lang.reflect.Array.getLength(elements); i++) {
            Object element = java.lang.reflect.Array.get(elements, i);
            texts.add(element == null ? null : textOf(element));
        }
        return new ArrayLiteral(typeName, Values.toText(texts));
    }

    static ArrayLiteral of(Array array) throws SQLException {
        return array instanceof Source own ? own.literal() : of(array.getBaseTypeName(), array.getArray());
    }

    /** A Java array, whose class tells the type. */
    static ArrayLiteral ofJavaArray(Object elements) throws SQLException {
        Class<?> each = MethodType.methodType(elements.getClass().getComponentType())
                .wrap()
                .returnType();
        SqlType<?> type = SqlTypes.ofClass(each);
        String name = TYPE_NAMES.getOrDefault(each, type == null ? null : type.internalName());
        if (name == null)
            throw SqlExceptions.unsupported(
                    "parameters of " + elements.getClass().getSimpleName() + "; use createArrayOf");
        return of(name, elements);
    }

    private static String textOf(Object element) throws SQLException {
        if (element.getClass().isArray() && !(element instanceof byte[]))
            throw SqlExceptions.unsupported("arrays of more than one dimension");
        boolean plain = element instanceof Enum<?> || element instanceof java.sql.Date;
        Object value = plain ? element.toString() : requireNonNull(ParameterConversions.of(element));
        return value instanceof UntypedText untyped ? untyped.text() : Values.toText(value);
    }

    /** The elements' type, if it is built in. */
    public @Nullable DataType elementType() {
        String name = typeName.toLowerCase(Locale.ROOT);
        SqlType<?> named = SqlTypes.named(name);
        if (named != null) return named.type();
        return SqlTypes.all().stream()
                .filter(type -> type.sqlName().equals(name))
                .findFirst()
                .map(SqlType::type)
                .orElse(name.equals("float") ? DataType.DOUBLE : null);
    }

    /** The elements, read as values of the type. */
    public List<?> elements(DataType type) throws SQLException {
        return (List<?>) Conversions.cast(text, DataType.arrayOf(type), ZoneId.systemDefault());
    }

    /** An array of a type that the database defines takes its type from where it stands. */
    Object toParameter() throws SQLException {
        DataType type = elementType();
        return type == null ? new UntypedText(text) : new TypedArray(DataType.arrayOf(type), elements(type));
    }
}
