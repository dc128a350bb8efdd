package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Entry;
import dev.sengi.catalog.EntryTypes;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.expression.Expressions;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Puts an enum's new label in the place of an old one, in rows and in stored expressions. */
final class LabelRename {
    private final EnumLabels type;
    private final String label;
    private final String newLabel;

    /** The type is as it was before, without the new label. */
    LabelRename(EnumLabels type, String label, String newLabel) {
        this.type = type;
        this.label = label;
        this.newLabel = newLabel;
    }

    TableRewrite.Edit inRows(List<Column> columns) {
        IntPredicate holds =
                position -> type.equals(EnumLabels.in(columns.get(position).type()));
        return TableRewrite.Edit.computing(holds, row -> {
            for (int i = 0; i < row.length; i++) {
                Object value = row[i];
                if (value != null && holds.test(i)) row[i] = inValue(value);
            }
        });
    }

    TableEntry inMissingValues(TableEntry table) {
        TableEntry changed = table;
        for (int i = 0; i < table.columns().size(); i++) {
            TableEntry.StoredColumn stored = table.columns().get(i);
            if (stored.missing() != null
                    && type.equals(EnumLabels.in(stored.column().type())))
                changed = changed.withColumn(i, stored.withMissing(inValue(stored.missing())));
        }
        return changed;
    }

    private Object inValue(Object value) {
        if (value instanceof List<?> array) return ArrayValue.map(array, this::inValue);
        return value.equals(label) ? newLabel : value;
    }

    Entry in(Entry entry, List<Column> columns) {
        return EntryTypes.mapExpressions(entry, (expression, target) -> {
            Column assigned =
                    target == null || target.generation() == null ? target : Column.of(target.name(), target.type());
            boolean generated = target != null && target.generation() != null;
            Expression source =
                    generated ? requireNonNull(requireNonNull(target).generation()) : expression;
            Expression renamed = in(source, whole -> {
                if (assigned == null) Expressions.compile(whole, columns);
                else if (generated) Expressions.compileAssigned(whole, columns, assigned);
                else Expressions.compileDefault(assigned.withDefault(whole));
            });
            return generated
                    ? requireNonNull(
                            requireNonNull(assigned).generatedAs(renamed).defaultValue())
                    : renamed;
        });
    }

    /**
     * A quoted literal gets its type only when it is compiled. So each is tried with the new label in it, which the old type refuses just where
     * the literal is one of its own. The consumer compiles the whole expression, with its argument in this part's place.
     */
    private Expression in(Expression part, Consumer<Expression> compile) {
        if (part instanceof Expression.Cast cast)
            return new Expression.Cast(
                    in(cast.operand(), operand -> compile.accept(new Expression.Cast(operand, cast.type()))),
                    cast.type());
        if (part instanceof Expression.Call call) {
            List<Expression> renamed = new ArrayList<>();
            for (Expression argument : call.arguments()) {
                int position = renamed.size();
                renamed.add(in(argument, tried -> {
                    List<Expression> arguments = new ArrayList<>(call.arguments());
                    arguments.set(position, tried);
                    compile.accept(new Expression.Call(call.function(), arguments));
                }));
            }
            return new Expression.Call(call.function(), renamed);
        }
        String text =
                part instanceof Expression.Literal literal && literal.text() != null ? inText(literal.text()) : null;
        if (text == null) return part;
        Expression tried = new Expression.Literal(((Expression.Literal) part).type(), text);
        try {
            compile.accept(tried);
            return part;
        } catch (SengiException refused) {
            return String.valueOf(refused.getMessage()).contains("for enum " + type.toSql() + ":") ? tried : part;
        }
    }

    /** Null unless the text is the label, or an array that has it. */
    private @Nullable String inText(String text) {
        if (text.equals(label)) return newLabel;
        try {
            Object array = Values.parse(DataType.arrayOf(DataType.TEXT), text);
            return ((List<?>) array).contains(label) ? Values.toText(inValue(array)) : null;
        } catch (SengiException noArray) {
            return null;
        }
    }
}
