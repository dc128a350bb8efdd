package dev.sengi.catalog;

import dev.sengi.codec.ByteWriter;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the parts of which entries are made. {@link EntryCodec} gives their layout. */
final class FieldWriter {
    final ByteWriter bytes = new ByteWriter();

    void number(int value) {
        bytes.varint(value);
    }

    void string(String value) {
        bytes.string(value);
    }

    void constant(Enum<?> value) {
        bytes.string(value.name());
    }

    void column(Column column) {
        bytes.string(column.name());
        type(column.type());
        flag(column.nullable());
        optional(column.defaultValue(), this::expression);
        bytes.string(column.identity().name());
        bytes.i64(column.identityStart());
    }

    void expression(Expression expression) {
        if (expression instanceof Expression.ColumnRef column) {
            bytes.u8('C');
            bytes.string(column.name());
        } else if (expression instanceof Expression.Literal literal) {
            bytes.u8('L');
            optional(literal.type(), this::type);
            optional(literal.text(), bytes::string);
        } else if (expression instanceof Expression.Call call) {
            bytes.u8('F');
            bytes.string(call.function());
            list(call.arguments(), this::expression);
        } else {
            Expression.Cast cast = (Expression.Cast) expression;
            bytes.u8('A');
            expression(cast.operand());
            type(cast.type());
        }
    }

    void type(DataType type) {
        SqlTypes.write(type, bytes);
    }

    void flag(boolean value) {
        bytes.u8(value ? 1 : 0);
    }

    <T> void optional(@Nullable T value, Consumer<T> item) {
        flag(value != null);
        if (value != null) item.accept(value);
    }

    <T> void list(List<T> values, Consumer<T> item) {
        bytes.varint(values.size());
        values.forEach(item);
    }
}
