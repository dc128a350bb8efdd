package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.RecordScalars;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.SetFunction;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.type.RecordFields;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The terms that make records and take them apart. */
final class RecordTerms {
    private RecordTerms() {}

    /** A row constructor. */
    static Term of(List<Term> values) {
        List<String> names =
                IntStream.rangeClosed(1, values.size()).mapToObj(i -> "f" + i).toList();
        List<Scalar> typed =
                values.stream().map(value -> value.typed().scalar()).toList();
        return Term.of(Term.Kind.RECORD, "row", values, RecordScalars.of(names, typed, null));
    }

    /** The whole row of an item of {@code from}. */
    static Term wholeRow(List<Field> fields, Term presence) {
        List<Term> values = Field.values(fields);
        Scalar row =
                RecordScalars.of(fields.stream().map(Field::name).toList(), Term.scalars(values), presence.scalar());
        return Term.of(
                Term.Kind.RECORD,
                presence.name(),
                Stream.concat(values.stream(), Stream.of(presence)).toList(),
                row);
    }

    /** The row that a function with several columns has put in a slot. */
    static Scalar inSlot(List<SetFunction.Output> columns, int slot) {
        List<Scalar> values = new ArrayList<>();
        for (SetFunction.Output column : columns) values.add(Leaves.column(slot, values.size(), column.type()));
        List<String> names =
                columns.stream().map(column -> requireNonNull(column.name())).toList();
        return RecordScalars.of(names, values, Leaves.presence(slot));
    }

    static List<Field> fields(Term record) {
        if (!(record.type().detail() instanceof RecordFields known)) {
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE,
                    "a value of type " + record.type() + " has no fields that are known here");
        }
        List<Field> fields = new ArrayList<>();
        for (String name : known.names()) {
            Scalar value = RecordScalars.field(record.scalar(), known, fields.size());
            fields.add(
                    new Field(name, Term.of(Term.Kind.RECORD, "field " + (fields.size() + 1), List.of(record), value)));
        }
        return fields;
    }

    static Term field(Term record, String name) {
        Field field = Scope.find(fields(record), name);
        if (field == null)
            throw new SengiException(SqlState.UNDEFINED_COLUMN, "the record has no field \"" + name + "\"");
        return field.value();
    }
}
