package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.Values;
import dev.sengi.util.NamedOid;
import java.util.List;
import java.util.Objects;

/** The casts to {@code regclass} and its kin, and to their arrays, which ask the session's {@link ObjectNames}. */
final class AliasCasts {
    private AliasCasts() {}

    static Scalar convert(Scalar operand, SqlType<?> to) {
        if (operand.type().equals(to.type())) return operand;
        SqlType<?> element = to.elementType();
        SqlType<?> alias = element == null ? to : element;
        SqlType<?> from = SqlTypes.of(operand.type());
        SqlType<?> each = Objects.requireNonNullElse(from.elementType(), from);
        DataType plain = each.category() == TypeCategory.STRING ? DataType.TEXT : SqlTypes.OID.type();
        // An untyped parameter is read as text, but must be known for what it stands for.
        if (operand instanceof UntypedScalar untyped) untyped.readAs(to.type());
        Scalar given = Scalars.cast(operand, element == null ? plain : DataType.arrayOf(plain));
        return Computed.of(to.type(), Volatility.STABLE, List.of(given), (row, context) -> {
            Object value = given.evaluate(row, context);
            if (value instanceof List<?> items) return ArrayValue.map(items, item -> named(item, alias, context));
            return value == null ? null : named(value, alias, context);
        });
    }

    private static NamedOid named(Object value, SqlType<?> alias, Context context) {
        ObjectNames names = context.objectNames();
        if (!(value instanceof String text)) return names.name(alias, (Long) value);
        if (text.equals("-")) return NamedOid.unnamed(0);
        boolean number = !text.isEmpty() && text.chars().allMatch(letter -> letter >= '0' && letter <= '9');
        return number ? names.name(alias, (Long) Values.parse(SqlTypes.OID.type(), text)) : names.find(alias, text);
    }
}
