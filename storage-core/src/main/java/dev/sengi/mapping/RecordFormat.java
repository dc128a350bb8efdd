package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.Jsonb;
import dev.sengi.mapping.RecordShape.Component;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Interval;
import dev.sengi.spi.Command;
import dev.sengi.spi.TableView;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.Times;
import java.time.Instant;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Rows as records of one class. */
public final class RecordFormat<R> implements RowFormat<R> {
    private final Class<R> type;
    private final RecordShape shape;
    private final Field[] fields;
    private final BitSet columns = new BitSet();
    private final int width;
    /** Whether a stored row is, as it stands, the arguments of the record's constructor. */
    private final boolean direct;

    public RecordFormat(Class<R> type, RecordShape shape, TableView table) {
        this.type = type;
        this.shape = shape;
        this.width = table.columns().size();
        this.fields = new Field[shape.components.size()];
        boolean same = fields.length == width;
        for (int i = 0; i < fields.length; i++) {
            Field field = new Field(type, shape.components.get(i), table);
            if (columns.get(field.position)) {
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN,
                        "two components of " + type.getSimpleName() + " stand for column \"" + field.column.name()
                                + '"');
            }
            columns.set(field.position);
            same &= field.position == i && field.sameClass && !(field.component.primitive() && field.column.nullable());
            fields[i] = field;
        }
        this.direct = same;
    }

    @Override
    public R read(@Nullable Object[] values) {
        if (direct) return type.cast(shape.create(values));
        @Nullable Object[] arguments = new Object[fields.length];
        for (int i = 0; i < fields.length; i++) arguments[i] = fields[i].read(values);
        return type.cast(shape.create(arguments));
    }

    @Override
    public @Nullable Object[] write(R row) {
        Objects.requireNonNull(row, "row");
        @Nullable Object[] values = new Object[width];
        if (fields.length < width) Arrays.fill(values, Command.DEFAULT);
        for (Field field : fields) values[field.position] = field.write(row);
        return values;
    }

    @Override
    public BitSet columns() {
        return columns;
    }

    /** A component and its column. */
    private static final class Field {
        final Component component;
        final Column column;
        final int position;
        final boolean sameClass;
        private final String label;
        private final boolean identity;
        private final boolean generated;
        private final Map<String, Object> constants = new HashMap<>();

        Field(Class<?> record, Component component, TableView table) {
            int snake = table.columnIndex(component.column());
            this.position = snake >= 0 ? snake : table.columnIndex(component.name());
            if (position < 0) throw Misuse.noColumn(component.column(), table);
            this.component = component;
            this.column = table.columns().get(position);
            this.label = record.getSimpleName() + "." + component.name();
            this.identity = column.identity() != Column.Identity.NONE;
            this.generated = column.generation() != null;
            boolean array = column.type().kind() == DataType.Kind.ARRAY;
            DataType each = JavaValues.elementOrWhole(column.type());
            this.sameClass = !array && each.kind().valueClass() == component.boxed();
            Class<?> stored =
                    each.equals(DataType.JSONB) ? String.class : each.kind().valueClass();
            boolean integers = JavaValues.isInteger(stored) && JavaValues.isInteger(component.scalar());
            if (array != (component.type().kind() == DataType.Kind.ARRAY)
                    || (stored
                                    != JavaValues.elementOrWhole(component.type())
                                            .kind()
                                            .valueClass()
                            && !integers)) {
                throw Misuse.type("%s is a %s, but column \"%s\" of \"%s\" is of type %s; make it a %s"
                        .formatted(
                                label,
                                component.boxed().getSimpleName(),
                                column.name(),
                                table.name(),
                                column.type(),
                                array ? "List<" + stored.getSimpleName() + ">" : stored.getSimpleName()));
            }
            if (component.scalar().isEnum()) {
                for (Object constant : component.scalar().getEnumConstants())
                    constants.put(((Enum<?>) constant).name(), constant);
            }
        }

        @Nullable
        Object read(@Nullable Object[] values) {
            Object value = values[position];
            if (value == null && component.primitive()) {
                throw new SengiException(
                        SqlState.NULL_VALUE_NOT_ALLOWED,
                        "column \"%s\" is null, which the primitive %s cannot hold; make it a %s"
                                .formatted(
                                        column.name(), label, component.boxed().getSimpleName()));
            }
            if (value == null || sameClass) return value;
            return value instanceof List<?> elements
                    ? ArrayComponent.of(component.boxed(), ArrayValue.map(elements, this::readScalar), label)
                    : readScalar(value);
        }

        private Object readScalar(Object value) {
            if (component.scalar().isInstance(value)) return value;
            if (value instanceof Jsonb) return value.toString();
            if (value instanceof Instant time) return Times.withOffset(time);
            if (value instanceof Interval span) return span.toDuration();
            if (value instanceof Number)
                return JavaValues.forColumn(
                        value, Column.of(column.name(), JavaValues.elementOrWhole(component.type())));
            Object constant = constants.get(value);
            if (constant == null) {
                throw new SengiException(
                        SqlState.INVALID_TEXT_REPRESENTATION,
                        "column \"%s\" holds \"%s\", which is not a constant of the enum %s"
                                .formatted(column.name(), value, label));
            }
            return constant;
        }

        @Nullable
        Object write(Object record) {
            if (generated) return Command.DEFAULT;
            Object value = component.of(record);
            if (value == null) {
                return identity || (!column.nullable() && column.defaultValue() != null) ? Command.DEFAULT : null;
            }
            if (identity && component.primitive() && ((Number) value).longValue() == 0) return Command.DEFAULT;
            return sameClass ? value : JavaValues.forColumn(value, column);
        }
    }
}
