package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.type.Casts;
import dev.sengi.type.RecordFields;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCast;
import java.util.List;

/** How the rows of a statement become a function's result. */
final class SqlResults {
    private SqlResults() {}

    /** Whether a row's one column is the result, rather than its columns being the result's fields. */
    static boolean isWhole(RecordFields given, DataType result) {
        return !RoutineType.isRecord(result)
                || (given.types().size() == 1
                        && RoutineType.isRecord(given.types().get(0)));
    }

    /** The last statement of a function in SQL may give whatever could be assigned. */
    static RecordFields checkFinal(CompiledSql statement, DataType result) {
        RecordFields given = statement.fields;
        if (given == null) throw mismatch("its last statement must be a SELECT, or a write with RETURNING");
        List<DataType> wanted = isWhole(given, result)
                ? List.of(result)
                : result.detail() instanceof RecordFields fields ? fields.types() : given.types();
        if (given.types().size() != wanted.size())
            throw mismatch("its last statement gives " + given.types().size() + " columns, not " + wanted.size());
        for (int i = 0; i < wanted.size(); i++) {
            SqlType<?> from = SqlTypes.of(given.types().get(i));
            SqlType<?> to = SqlTypes.of(wanted.get(i));
            if (!from.equals(to) && !statement.isUntyped(i) && !Casts.exists(from, to, TypeCast.Level.ASSIGNMENT))
                throw mismatch("its last statement gives " + from.sqlName() + " in column " + (i + 1) + ", not "
                        + to.sqlName());
        }
        return given;
    }

    static SengiException mismatch(String why) {
        return new SengiException(SqlState.INVALID_FUNCTION_DEFINITION, "return type mismatch in function: " + why);
    }

    /** In PL/pgSQL the types must be the very same. */
    static void checkSame(RecordFields given, List<DataType> wanted, String what) {
        String why = given.types().size() == wanted.size()
                ? null
                : "it has " + given.types().size() + " columns, not " + wanted.size();
        for (int i = 0; why == null && i < wanted.size(); i++) {
            SqlType<?> type = SqlTypes.of(given.types().get(i));
            if (!type.equals(SqlTypes.of(wanted.get(i))))
                why = "column " + (i + 1) + " is " + type.sqlName() + ", not "
                        + SqlTypes.of(wanted.get(i)).sqlName() + "; cast it";
        }
        if (why != null) throw new SengiException(SqlState.DATATYPE_MISMATCH, what + ": " + why);
    }
}
