package dev.sengi.mapping;

import dev.sengi.declaration.Declaration;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.naming.ColumnNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.StoredWith;
import dev.sengi.schema.TableDefinition;
import java.lang.invoke.MethodType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that a record class stands for, worked out once. A record within it has a shape of its own, whose columns lie among these. */
public final class RecordShape {
    private static final ClassValue<RecordShape> SHAPES = new ClassValue<>() {
        @Override
        protected RecordShape computeValue(Class<?> type) {
            if (!type.isRecord()) throw Misuse.argument(type.getName() + " is not a record class");
            return new RecordShape(type, "", "", List.of());
        }
    };

    /**
     * What takes one column.
     *
     * @param name in Java, behind those of the records that it is within
     * @param boxed its class, or that within its {@code Optional}
     * @param primitive whether it is a primitive of the outermost record, and so never null
     */
    record Component(String name, String column, Class<?> boxed, boolean primitive, ValueMapping mapping) {}

    /** One argument of the constructor, which takes the columns from {@code first} on. */
    private record Part(
            String label,
            int first,
            boolean primitive,
            boolean optional,
            @Nullable RecordShape nested) {}

    final List<Component> components = new ArrayList<>();

    /** Whether the components are, as they stand, the constructor's arguments. */
    final boolean flat;

    private final List<Part> parts = new ArrayList<>();
    private final RecordAccess access;

    private RecordShape(Class<?> type, String namePrefix, String columnPrefix, List<Class<?>> outer) {
        if (outer.contains(type))
            throw Misuse.type(
                    type.getSimpleName() + " contains itself, so no table holds it; refer to the other row by its key");
        access = new RecordAccess(type);
        for (RecordComponent part : type.getRecordComponents()) {
            String name = namePrefix + part.getName();
            String column = columnPrefix + ColumnNames.snakeCase(part.getName());
            String label = type.getSimpleName() + "." + part.getName();
            boolean optional = part.getType() == Optional.class;
            Type held = optional && part.getGenericType() instanceof ParameterizedType generic
                    ? generic.getActualTypeArguments()[0]
                    : part.getGenericType();
            Class<?> raw = ValueMapping.rawClass(held);
            StoredWith converter = part.getAnnotation(StoredWith.class);
            RecordShape nested = converter == null && ValueMapping.isSpread(raw)
                    ? new RecordShape(
                            raw,
                            name + ".",
                            column + "_",
                            Stream.concat(outer.stream(), Stream.of(type)).toList())
                    : null;
            parts.add(new Part(label, components.size(), raw.isPrimitive(), optional, nested));
            if (nested != null) components.addAll(nested.components);
            else
                components.add(new Component(
                        name,
                        column,
                        MethodType.methodType(raw).wrap().returnType(),
                        raw.isPrimitive() && outer.isEmpty(),
                        ValueMapping.of(held, converter, label)));
        }
        flat = parts.stream().allMatch(part -> !part.optional && part.nested == null);
    }

    public static RecordShape of(Class<?> type) {
        return SHAPES.get(type);
    }

    public List<Column> columns() {
        List<Column> columns = new ArrayList<>();
        for (Component component : components) {
            Column column = Column.of(component.column, component.mapping.type());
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

    /** From a value for each component. */
    Object create(@Nullable Object[] values) {
        return flat ? access.create(values) : assemble(values, 0);
    }

    private Object assemble(@Nullable Object[] values, int offset) {
        @Nullable Object[] arguments = new Object[parts.size()];
        for (int i = 0; i < arguments.length; i++) {
            Part part = parts.get(i);
            Object value = part.nested == null
                    ? values[offset + part.first]
                    : part.nested.unlessAllNull(values, offset + part.first);
            if (value == null && part.primitive)
                throw new SengiException(
                        SqlState.NULL_VALUE_NOT_ALLOWED,
                        "column \"%s\" is null, which the primitive %s cannot hold; box it"
                                .formatted(components.get(part.first).column, part.label));
            arguments[i] = part.optional ? Optional.ofNullable(value) : value;
        }
        return access.create(arguments);
    }

    private @Nullable Object unlessAllNull(@Nullable Object[] values, int offset) {
        return Arrays.stream(values, offset, offset + components.size()).allMatch(Objects::isNull)
                ? null
                : assemble(values, offset);
    }

    /** The value of one of the components; null if a record around it is. */
    @Nullable
    Object valueOf(int component, Object record) {
        if (flat) return access.get(component, record);
        int index = parts.size() - 1;
        while (parts.get(index).first > component) index--;
        Part part = parts.get(index);
        Object value = access.get(index, record);
        if (part.optional && value != null) value = ((Optional<?>) value).orElse(null);
        return value == null || part.nested == null ? value : part.nested.valueOf(component - part.first, value);
    }
}
