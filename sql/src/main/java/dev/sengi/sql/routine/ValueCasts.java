package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.type.Casts;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCast;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Converts as PL/pgSQL assigns: by an assignment cast if there is one, and else through text. */
final class ValueCasts {
    private static final int MOST_KEPT = 500;

    private final Map<List<DataType>, Scalar> casts = new HashMap<>();
    private final Context context;

    ValueCasts(Context context) {
        this.context = context;
    }

    @Nullable
    Object convert(@Nullable Object value, DataType from, DataType to) {
        if (value == null || from.equals(to)) return value;
        if (RoutineType.isRecord(to)) {
            if (!(value instanceof RecordValue record))
                throw new SengiException(
                        SqlState.DATATYPE_MISMATCH, "a value of type " + from + " cannot stand for a row");
            return to.detail() instanceof RecordFields fields ? reshape(record, fields) : record;
        }
        if (to.equals(SqlTypes.VOID.type())) return "";
        if (!Casts.exists(SqlTypes.of(from), SqlTypes.of(to), TypeCast.Level.ASSIGNMENT))
            return cast(text(value, from), null, to);
        return cast(value, from, to);
    }

    /** With no type to come from, it reads text. */
    private @Nullable Object cast(Object value, @Nullable DataType from, DataType to) {
        // An enum type equals itself with other labels.
        if (casts.size() > MOST_KEPT || EnumLabels.in(to) != null) casts.clear();
        Scalar cast = casts.computeIfAbsent(
                from == null ? List.of(to) : List.of(from, to),
                absent -> Scalars.assign(
                        from != null
                                ? Scalars.column(0, from)
                                : Scalars.cast(Scalars.column(0, DataType.TEXT), SqlTypes.unlimited(to)),
                        to,
                        "a variable"));
        return cast.evaluate(new Object[] {value}, context);
    }

    /** Field by field, in order. Those that are missing become null, and those that are left over are dropped. */
    RecordValue reshape(RecordValue record, RecordFields to) {
        if (record.fields().equals(to)) return record;
        @Nullable Object[] values = new Object[to.types().size()];
        for (int i = 0; i < Math.min(values.length, record.values().size()); i++)
            values[i] = convert(
                    record.values().get(i),
                    record.fields().types().get(i),
                    to.types().get(i));
        return new RecordValue(to, Arrays.<@Nullable Object>asList(values));
    }

    /** As a client is shown it, which for a boolean is not what a cast gives. */
    String text(Object value, DataType type) {
        if (value instanceof Boolean truth) return truth ? "t" : "f";
        return SqlTypes.of(type).erased().format(value, context.timeZone());
    }
}
