package dev.sengi.declaration;

import dev.sengi.expression.Expressions;
import dev.sengi.naming.ColumnNames;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Rewrites the column names in the parts of a definition. */
public final class Respelling {
    private final UnaryOperator<String> spelling;

    Respelling(UnaryOperator<String> spelling) {
        this.spelling = spelling;
    }

    /** Turns the names of components into those of the table's columns. Without a table it changes nothing. */
    public static Respelling forTable(@Nullable TableView table) {
        return new Respelling(
                name -> table == null ? name : ColumnNames.resolve(name, each -> table.columnIndex(each) >= 0));
    }

    /** The definition with the names of components turned into those of its own columns, and of its parents'. */
    public static TableDefinition resolved(TableDefinition table, Session session) {
        Set<String> names = table.columns().stream().map(Column::name).collect(Collectors.toSet());
        Respelling own = new Respelling(name -> ColumnNames.resolve(name, names::contains));
        Function<String, Respelling> parents =
                parent -> parent.equals(table.name()) ? own : forTable(session.findTable(parent));
        return new TableDefinition(
                table.name(),
                table.columns().stream().map(own::generation).toList(),
                table.constraints().stream()
                        .map(constraint -> own.constraint(constraint, parents))
                        .toList(),
                table.indexes().stream().map(own::index).toList());
    }

    public String column(String name) {
        return spelling.apply(name);
    }

    /** The column, with its expression respelled if it is generated. */
    public Column generation(Column column) {
        Expression generation = column.generation();
        return generation == null ? column : column.generatedAs(expression(generation));
    }

    public UniqueKey key(UniqueKey key) {
        return new UniqueKey(
                key.name(),
                key.primary(),
                columns(key.columns()),
                columns(key.included()),
                key.nullsDistinct(),
                key.deferral());
    }

    /** The function gives the respelling for the table that a foreign key refers to. */
    public Constraint constraint(Constraint constraint, Function<String, Respelling> parents) {
        if (constraint instanceof UniqueKey key) return key(key);
        if (constraint instanceof Check check) return new Check(check.name(), expression(check.condition()));
        ForeignKey key = (ForeignKey) constraint;
        return new ForeignKey(
                key.name(),
                columns(key.columns()),
                key.parentTable(),
                parents.apply(key.parentTable()).columns(key.parentColumns()),
                key.onDelete(),
                key.onUpdate(),
                key.deferral());
    }

    public IndexDefinition index(IndexDefinition index) {
        List<IndexKey> keys = index.keys().stream()
                .map(key -> new IndexKey(expression(key.expression()), key.descending(), key.nullsFirst()))
                .toList();
        Expression predicate = index.predicate();
        return new IndexDefinition(
                index.name(),
                keys,
                columns(index.included()),
                index.unique(),
                index.nullsDistinct(),
                predicate == null ? null : expression(predicate));
    }

    private List<String> columns(List<String> names) {
        return names.stream().map(spelling).toList();
    }

    private Expression expression(Expression expression) {
        Expression respelled = expression;
        for (String name : Expressions.columnsOf(expression)) {
            String column = column(name);
            if (!column.equals(name)) respelled = Expressions.renameColumn(respelled, name, column);
        }
        return respelled;
    }
}
