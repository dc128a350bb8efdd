package dev.sengi.mapping;

import dev.sengi.declaration.Declaration;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.naming.ColumnNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.schema.TableDefinition;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The components of a record class and the handles that make and read its instances, worked out once. */
public final class RecordShape {
    private static final ClassValue<RecordShape> SHAPES = new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> type) {
            return new RecordShape(type);
        }
    };

    /** One component: its name in Java and as a column, its class, and that of its elements if it has any and else its own; both are boxed if primitive. */
    record Component(
            String name,
            String column,
            Class<?> boxed,
            Class<?> scalar,
            boolean primitive,
            DataType type,
            MethodHandle getter) {
        @Nullable
        Object of(Object record) {
            try {
                return (Object) getter.invokeExact(record);
            } catch (Throwable e) {
                throw unchecked(e);
            }
        }
    }

    final List<Component> components = new ArrayList<>();
    private final MethodHandle constructor;

    private RecordShape(Class<?> type) {
        if (!type.isRecord()) throw Misuse.argument(type.getName() + " is not a record class");
        RecordComponent[] parts = type.getRecordComponents();
        try {
            for (RecordComponent part : parts) components.add(component(part));
            Constructor<?> canonical = type.getDeclaredConstructor(
                    Arrays.stream(parts).map(RecordComponent::getType).toArray(Class<?>[]::new));
            canonical.setAccessible(true);
            constructor = MethodHandles.lookup()
                    .unreflectConstructor(canonical)
                    .asFixedArity()
                    .asType(MethodType.genericMethodType(parts.length))
                    .asSpreader(Object[].class, parts.length);
        } catch (ReflectiveOperationException | InaccessibleObjectException e) {
            throw new SengiException(
                    SqlState.INSUFFICIENT_PRIVILEGE,
                    "cannot reach %s; add \"opens %s;\" to its module-info.java"
                            .formatted(type.getName(), type.getPackageName()),
                    e);
        }
    }

    public static RecordShape of(Class<?> type) {
        return SHAPES.get(type);
    }

    public List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        for (Component component : components) {
            Column column = Column.of(component.column, component.type);
            columns.add(component.primitive ? column.notNull() : column);
        }
        return columns;
    }

    /** What a program declares by refining {@link #columns}. */
    public Declaration declaration(TableDefinition refined) {
        Map<String, Declaration.Mapping> mappings = new HashMap<>();
        for (Component each : components) mappings.put(each.column, new Declaration.Mapping(each.name, each.primitive));
        return Declaration.of(refined, mappings);
    }

    Object create(@Nullable Object[] arguments) {
        try {
            return (Object) constructor.invokeExact(arguments);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static Component component(RecordComponent part) throws IllegalAccessException {
        Method accessor = part.getAccessor();
        accessor.setAccessible(true);
        MethodHandle getter = MethodHandles.lookup().unreflect(accessor);
        Class<?> boxed = getter.type().wrap().returnType();
        String column = ColumnNames.snakeCase(part.getName());
        Class<?> element = ArrayComponent.elementClass(part);
        Class<?> scalar =
                element == null ? boxed : MethodType.methodType(element).wrap().returnType();
        DataType type = DataType.of(kindOf(scalar, part));
        return new Component(
                part.getName(),
                column,
                boxed,
                scalar,
                part.getType().isPrimitive(),
                element == null ? type : DataType.arrayOf(type),
                getter.asType(MethodType.genericMethodType(1)));
    }

    private static Kind kindOf(Class<?> boxed, RecordComponent part) {
        if (boxed.isEnum()) return Kind.TEXT;
        if (boxed == Duration.class) return DataType.INTERVAL.kind();
        SqlType<?> type = SqlTypes.ofClass(boxed == OffsetDateTime.class ? Instant.class : boxed);
        if (type != null && boxed != List.class && (type.valueClass() == boxed || boxed == OffsetDateTime.class))
            return type.type().kind();
        throw Misuse.type(
                "no column type holds the %s %s.%s; use a boolean, short, int, long, float, double, BigDecimal, String, enum, byte[], UUID, LocalDate, LocalTime, LocalDateTime, Instant, OffsetDateTime, Duration or Interval, or a List or array of one"
                        .formatted(
                                part.getType().getSimpleName(),
                                part.getDeclaringRecord().getSimpleName(),
                                part.getName()));
    }

    /** A record's constructor and accessors cannot declare checked exceptions. */
    private static RuntimeException unchecked(Throwable e) {
        if (e instanceof Error error) throw error;
        return e instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(e);
    }
}
