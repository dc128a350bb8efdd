package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Converter;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import dev.sengi.schema.StoredWith;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Times;
import dev.sengi.type.Values;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * How the values of one Java type become those of a column, and back. Neither way is given null.
 *
 * @param type that of a new column
 */
record ValueMapping(DataType type, UnaryOperator<Object> toColumn, UnaryOperator<Object> fromColumn) {
    private static final int MAX_DEPTH = 20;
    private static final UnaryOperator<Object> AS_IT_IS = UnaryOperator.identity();

    private static final ClassValue<Optional<ValueMapping>> OF_KEYS = new ClassValue<>() {
        @Override
        protected Optional<ValueMapping> computeValue(Class<?> type) {
            boolean own = type.isAnnotationPresent(StoredWith.class)
                    || (type.isRecord() && builtIn(type) == null && !isSpread(type));
            return own ? Optional.of(of(type, null, type.getSimpleName())) : Optional.empty();
        }
    };

    /** A value of the program's own class as it is stored; any other as it is. */
    static Object unwrapped(Object value) {
        ValueMapping mapping = OF_KEYS.get(
                        value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass())
                .orElse(null);
        return mapping == null ? value : mapping.toColumn.apply(value);
    }

    /** Whether it is a record that takes a column for each component. */
    static boolean isSpread(Class<?> type) {
        return type.isRecord()
                && type.getRecordComponents().length != 1
                && builtIn(type) == null
                && !type.isAnnotationPresent(StoredWith.class);
    }

    /** The label names the component in errors. */
    static ValueMapping of(Type type, @Nullable StoredWith converter, String label) {
        return of(type, converter, label, 0);
    }

    private static ValueMapping of(Type type, @Nullable StoredWith named, String label, int depth) {
        Class<?> raw = rawClass(type);
        if (depth > MAX_DEPTH) throw Misuse.type(label + " contains itself, so no column holds it");
        StoredWith converter = named != null ? named : raw.getAnnotation(StoredWith.class);
        if (converter != null && (!isList(raw) || convertsWhole(converter, raw)))
            return converted(converter, raw, label, depth);
        ValueMapping builtIn = builtIn(MethodType.methodType(raw).wrap().returnType());
        if (builtIn != null) return builtIn;
        if (raw.isEnum()) return ofEnum(raw, label);
        if (raw.isArray())
            return ofArray(raw.getComponentType(), element(raw.getComponentType(), named, label, depth), label);
        if (raw == List.class && type instanceof ParameterizedType list)
            return ofList(element(list.getActualTypeArguments()[0], named, label, depth));
        if (raw.isRecord() && !isSpread(raw)) return ofWrapper(raw, label, depth);
        throw Misuse.type(
                ("no column type holds the %s of %s; use a primitive, BigDecimal, String, enum, byte[], UUID, a class of java.time, a record, "
                                + "a List, an array or an Optional, or name a converter with @StoredWith")
                        .formatted(raw.getSimpleName(), label));
    }

    static Class<?> rawClass(Type type) {
        if (type instanceof ParameterizedType generic) return rawClass(generic.getRawType());
        return type instanceof Class<?> plain ? plain : Object.class;
    }

    private static boolean isList(Class<?> type) {
        return type == List.class || (type.isArray() && type != byte[].class);
    }

    private static @Nullable ValueMapping builtIn(Class<?> type) {
        if (type == Character.class)
            return new ValueMapping(DataType.TEXT, Object::toString, ValueMapping::onlyCharacter);
        if (type == OffsetDateTime.class)
            return new ValueMapping(DataType.TIMESTAMPTZ, Values::canonical, time -> Times.withOffset((Instant) time));
        if (type == Duration.class)
            return new ValueMapping(DataType.INTERVAL, Values::canonical, span -> ((Interval) span).toDuration());
        if (type == String.class) return new ValueMapping(DataType.TEXT, AS_IT_IS, JavaValues::forUser);
        SqlType<?> known = type == List.class ? null : SqlTypes.ofClass(type);
        if (known == null || known.valueClass() != type) return null;
        // Each integer fits any integer column, within its range.
        return new ValueMapping(
                known.type(), AS_IT_IS, value -> type.isInstance(value) ? value : Values.convert(value, known.type()));
    }

    private static Object onlyCharacter(Object stored) {
        String text = (String) stored;
        if (text.length() == 1) return text.charAt(0);
        throw new SengiException(
                SqlState.STRING_DATA_RIGHT_TRUNCATION,
                "a char cannot hold \"" + text + "\"; make the component a String");
    }

    private static ValueMapping ofEnum(Class<?> type, String label) {
        Map<String, Object> constants = new HashMap<>();
        for (Object constant : type.getEnumConstants()) constants.put(((Enum<?>) constant).name(), constant);
        return new ValueMapping(DataType.TEXT, constant -> ((Enum<?>) constant).name(), name -> {
            Object constant = constants.get(name);
            if (constant != null) return constant;
            throw new SengiException(
                    SqlState.INVALID_TEXT_REPRESENTATION,
                    "\"%s\" is not a constant of the enum %s".formatted(name, label));
        });
    }

    private static ValueMapping element(Type type, @Nullable StoredWith converter, String label, int depth) {
        ValueMapping element = of(type, converter, label, depth + 1);
        if (SqlTypes.of(element.type).elementType() == null) return element;
        throw Misuse.type(
                label + " is a list of lists, but an array has one dimension; name a converter with @StoredWith");
    }

    private static ValueMapping ofList(ValueMapping element) {
        return new ValueMapping(
                DataType.arrayOf(element.type),
                list -> ArrayValue.map((List<?>) list, element.toColumn),
                list -> ArrayValue.map((List<?>) list, element.fromColumn));
    }

    private static ValueMapping ofArray(Class<?> elementClass, ValueMapping element, String label) {
        ValueMapping list = ofList(element);
        return new ValueMapping(
                list.type,
                array -> {
                    List<@Nullable Object> items = new ArrayList<>();
                    for (int i = 0; i < Array.getLength(array); i++) items.add(Array.get(array, i));
                    return list.toColumn.apply(items);
                },
                stored -> {
                    List<?> items = (List<?>) list.fromColumn.apply(stored);
                    Object array = Array.newInstance(elementClass, items.size());
                    for (int i = 0; i < items.size(); i++) {
                        if (items.get(i) == null && elementClass.isPrimitive())
                            throw new SengiException(
                                    SqlState.NULL_VALUE_NOT_ALLOWED,
                                    label + " cannot hold a null element; make it a List");
                        Array.set(array, i, items.get(i));
                    }
                    return array;
                });
    }

    private static ValueMapping ofWrapper(Class<?> type, String label, int depth) {
        RecordComponent only = type.getRecordComponents()[0];
        ValueMapping inner = of(only.getGenericType(), only.getAnnotation(StoredWith.class), label, depth + 1);
        RecordAccess access = new RecordAccess(type);
        return inner.behind(wrapper -> access.get(0, wrapper), value -> access.create(new Object[] {value}), label);
    }

    private static boolean convertsWhole(StoredWith converter, Class<?> type) {
        return toColumnOf(converter).getParameterTypes()[0].isAssignableFrom(type);
    }

    private static Method toColumnOf(StoredWith converter) {
        return Arrays.stream(converter.value().getMethods())
                .filter(method -> method.getName().equals("toColumn") && method.getParameterCount() == 1)
                .min(Comparator.comparing(Method::isBridge))
                .orElseThrow();
    }

    @SuppressWarnings("unchecked") // Its two types are checked against the component's and the column's.
    private static ValueMapping converted(StoredWith named, Class<?> type, String label, int depth) {
        if (!convertsWhole(named, MethodType.methodType(type).wrap().returnType()))
            throw Misuse.type("%s does not convert the %s of %s"
                    .formatted(named.value().getSimpleName(), type.getSimpleName(), label));
        ValueMapping stored = of(toColumnOf(named).getGenericReturnType(), null, label, depth + 1);
        Converter<Object, Object> converter = (Converter<Object, Object>) RecordAccess.instantiate(named.value());
        return stored.behind(converter::toColumn, converter::fromColumn, label);
    }

    private ValueMapping behind(Function<Object, @Nullable Object> unwrap, UnaryOperator<Object> wrap, String label) {
        return new ValueMapping(
                type,
                value -> {
                    Object inner = unwrap.apply(value);
                    if (inner != null) return toColumn.apply(inner);
                    throw new SengiException(
                            SqlState.NULL_VALUE_NOT_ALLOWED,
                            label + " wraps a null, which would be read back as no value at all; pass null instead");
                },
                stored -> wrap.apply(fromColumn.apply(stored)));
    }

    /** Whether the values are those of {@link #type} already. */
    boolean plain() {
        return toColumn.equals(AS_IT_IS);
    }

    /** Whether a column of that type can stand for this one. */
    boolean fits(DataType stored) {
        return fits(type, stored);
    }

    private static boolean fits(DataType own, DataType stored) {
        Class<?> wanted = own.kind().valueClass();
        Class<?> found =
                stored.equals(DataType.JSONB) ? String.class : stored.kind().valueClass();
        if (wanted == List.class && found == List.class) return fits(own.elementType(), stored.elementType());
        return wanted == found || (JavaValues.isInteger(wanted) && JavaValues.isInteger(found));
    }
}
