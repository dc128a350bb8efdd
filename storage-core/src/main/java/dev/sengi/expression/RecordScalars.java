package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds the expressions that make records, test them and take them apart. */
public final class RecordScalars {
    private RecordScalars() {}

    /** A record of the values, which must be typed; null unless the condition is true, if there is one. */
    public static Scalar of(List<String> names, List<Scalar> values, @Nullable Scalar present) {
        RecordFields fields =
                new RecordFields(names, values.stream().map(Scalar::type).toList());
        List<Scalar> operands = new ArrayList<>(values);
        if (present != null) operands.add(present);
        return Computed.of(SqlTypes.RECORD.withFields(fields), operands, (row, context) -> {
            if (present != null && present.evaluate(row, context) == null) return null;
            List<@Nullable Object> given = new ArrayList<>(values.size());
            for (Scalar value : values) given.add(value.evaluate(row, context));
            return new RecordValue(fields, given);
        });
    }

    /** One field of a record whose type lists them. */
    public static Scalar field(Scalar record, RecordFields fields, int index) {
        return Computed.of(
                fields.types().get(index),
                List.of(record),
                (row, context) -> record.evaluate(row, context) instanceof RecordValue value
                        ? value.values().get(index)
                        : null);
    }

    static boolean isRecord(Scalar value) {
        return SqlTypes.of(value.type()).equals(SqlTypes.RECORD);
    }

    /** A record is null if all its fields are, and not null if none is. */
    static Scalar nullTest(Scalar record, boolean negated) {
        return Computed.of(
                DataType.BOOLEAN,
                List.of(record),
                (row, context) -> record.evaluate(row, context) instanceof RecordValue value
                        ? value.values().stream().allMatch(field -> (field == null) != negated)
                        : !negated);
    }
}
