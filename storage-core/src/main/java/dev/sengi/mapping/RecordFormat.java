package dev.sengi.mapping;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.mapping.RecordShape.Component;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.spi.TableView;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;
import java.util.BitSet;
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
        boolean same = shape.flat && fields.length == width;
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
        for (int i = 0; i < fields.length; i++) values[fields[i].position] = fields[i].write(shape.valueOf(i, row));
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

        Field(Class<?> record, Component component, TableView table) {
            int snake = table.columnIndex(component.column());
            this.position = snake >= 0 ? snake : table.columnIndex(component.name());
            if (position < 0) throw noColumn(record, component, table);
            this.component = component;
            this.column = table.columns().get(position);
            this.label = record.getSimpleName() + "." + component.name();
            this.identity = column.identity() != Column.Identity.NONE;
            this.generated = column.generation() != null;
            Class<?> stored = column.type().kind().valueClass();
            this.sameClass = stored == component.boxed() && component.mapping().plain();
            if (!component.mapping().fits(column.type())) {
                throw Misuse.type("%s is a %s, but column \"%s\" of \"%s\" is of type %s; make it a %s"
                        .formatted(
                                label,
                                component.boxed().getSimpleName(),
                                column.name(),
                                table.name(),
                                column.type(),
                                stored.getSimpleName()));
            }
        }

        private static SengiException noColumn(Class<?> record, Component component, TableView table) {
            DataType type = component.mapping().type();
            boolean array = SqlTypes.of(type).elementType() != null;
            String constant = "DataType." + (array ? type.elementType() : type).kind();
            return new SengiException(
                    SqlState.UNDEFINED_COLUMN,
                    "%s, and none for %s.%s. Add it with tx.schema().addColumn(\"%s\", Column.of(\"%s\", %s)), or have db.createTableIfAbsent add it."
                            .formatted(
                                    Misuse.noColumn(component.column(), table).getMessage(),
                                    record.getSimpleName(),
                                    component.name(),
                                    table.name(),
                                    component.column(),
                                    array ? "DataType.arrayOf(" + constant + ")" : constant));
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
            try {
                return component.mapping().fromColumn().apply(value);
            } catch (SengiException e) {

                throw new SengiException(e.sqlState(), "column \"" + column.name() + "\": " + e.getMessage(), e);
            }
        }

        @Nullable
        Object write(@Nullable Object value) {
            if (generated) return Command.DEFAULT;

            if (value == null) {
                return identity || (!column.nullable() && column.defaultValue() != null) ? Command.DEFAULT : null;
            }
            if (identity && component.primitive() && value instanceof Number number && number.longValue() == 0)
                return Command.DEFAULT;
            return sameClass
                    ? value
                    : JavaValues.forColumn(component.mapping().toColumn().apply(value), column);
        }
    }
}
