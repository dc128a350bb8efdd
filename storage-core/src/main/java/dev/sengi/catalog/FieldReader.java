package dev.sengi.catalog;

import dev.sengi.codec.ByteReader;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Reads what {@link FieldWriter} wrote. It and its callers rely on arguments being evaluated from left to right. */
record FieldReader(ByteReader bytes) {
    private static final int MAX_DEPTH = 2000;

    String string() {
        return bytes.string();
    }

    Expression expression() {
        return expression(0);
    }

    Column column() {
        return new Column(
                bytes.string(),
                type(),
                flag(),
                flag() ? expression(0) : null,
                Column.Identity.valueOf(bytes.string()),
                bytes.i64());
    }

    private Expression expression(int depth) {
        if (depth > MAX_DEPTH) throw new IllegalArgumentException("an expression is nested too deeply");
        return switch (bytes.u8()) {
            case 'C' -> new Expression.ColumnRef(bytes.string());
            case 'L' -> new Expression.Literal(flag() ? type() : null, flag() ? bytes.string() : null);
            case 'F' -> new Expression.Call(bytes.string(), list(() -> expression(depth + 1)));
            case 'A' -> new Expression.Cast(expression(depth + 1), type());
            default -> throw new IllegalArgumentException("unknown kind of expression");
        };
    }

    DataType type() {
        return SqlTypes.read(bytes);
    }

    int number() {
        return Math.toIntExact(bytes.varint());
    }

    boolean flag() {
        return bytes.u8() != 0;
    }

    <T> List<T> list(Supplier<T> item) {
        List<T> values = new ArrayList<>();
        for (int left = bytes.count(); left > 0; left--) values.add(item.get());
        return List.copyOf(values);
    }
}
