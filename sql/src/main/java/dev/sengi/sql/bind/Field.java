package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Select;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;

/** A value under a name: a column that a query can refer to, or one that it gives. */
public record Field(String name, Term value) {
    public static List<Term> values(List<Field> fields) {
        return fields.stream().map(Field::value).toList();
    }

    /** Gives the untyped fields the types at their places, or else text. */
    static List<Field> typed(List<Field> fields, List<DataType> expectedTypes) {
        List<Field> typed = new ArrayList<>();
        for (Field field : fields) {
            Scalar value = field.value().scalar();
            if (value instanceof UntypedScalar untyped && typed.size() < expectedTypes.size()) {
                value = untyped.as(SqlTypes.unlimited(expectedTypes.get(typed.size())));
            }
            typed.add(new Field(field.name(), field.value().with(Scalars.typed(value))));
        }
        return typed;
    }

    /** The fields as they are read back from the slot that they were computed into. */
    public static List<Field> columnsIn(int slot, List<Field> fields) {
        List<Field> columns = new ArrayList<>();
        for (Field field : fields) {
            Scalar value = Leaves.column(slot, columns.size(), field.value().type());
            columns.add(new Field(field.name(), Term.inSlot(Term.Kind.LEAF, field.name(), List.of(), value, slot)));
        }
        return columns;
    }

    /** The fields under the names that an alias gives to the first of them. */
    static List<Field> renamed(List<Field> fields, Select.Alias alias) {
        List<String> names = alias.columns();
        if (names.size() > fields.size()) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "table \"" + alias.name() + "\" has " + fields.size() + " columns, but " + names.size()
                            + " are named");
        }
        List<Field> renamed = new ArrayList<>(fields);
        for (int i = 0; i < names.size(); i++)
            renamed.set(i, new Field(names.get(i), fields.get(i).value()));
        return renamed;
    }
}
