package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Scope.Visible;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Select.JoinType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The columns of a join's {@code using}, or of a natural join. Each then shows once, before the others. */
final class UsingColumns {
    private UsingColumns() {}

    /** Adds the equalities to the conditions, and returns what the join brings into view. */
    static Visible join(Select.Using using, JoinType type, Visible left, Visible right, List<Term> conditions) {
        List<String> names = using.columns().isEmpty() ? common(left, right) : using.columns();
        List<Field> fields = new ArrayList<>();
        for (String name : names) {
            if (Scope.find(fields, name) != null)
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN, "column \"" + name + "\" is named more than once in USING");
            Term first = column(left, name);
            Term second = column(right, name);
            fields.add(new Field(name, merged(type, first, second)));
            conditions.add(Term.call("=", first, second));
        }
        Visible both = left.and(right);
        if (using.alias() != null)
            both = both.and(new Visible(List.of(both.as(using.alias(), List.copyOf(fields))), List.of()));
        both.fields().stream().filter(field -> !names.contains(field.name())).forEach(fields::add);
        return new Visible(both.relations(), fields);
    }

    private static List<String> common(Visible left, Visible right) {
        Set<String> others = right.fields().stream().map(Field::name).collect(Collectors.toSet());
        return left.fields().stream().map(Field::name).filter(others::contains).toList();
    }

    private static Term merged(JoinType join, Term left, Term right) {
        DataType type = Scalars.commonType(List.of(left.scalar(), right.scalar()), "JOIN/USING");
        return switch (join) {
            case INNER -> (!left.type().equals(type) && right.type().equals(type) ? right : left).cast(type);
            case LEFT -> left.cast(type);
            case RIGHT -> right.cast(type);
            case FULL -> Term.call("coalesce", left.cast(type), right.cast(type));
        };
    }

    private static Term column(Visible side, String name) {
        Field field = Scope.find(side.fields(), name);
        if (field == null)
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN, "column \"" + name + "\" of USING is not on both sides");
        return Source.want(field.value());
    }
}
