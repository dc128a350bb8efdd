package dev.sengi.tools.transfer;

import dev.sengi.expression.Expressions;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.type.Names;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Definitions as SQL that means the same to Sengi and to PostgreSQL. */
public final class SchemaSql {
    private SchemaSql() {}

    /** PostgreSQL looks for a bare name among its own tables first. */
    static String table(String name) {
        return (name.startsWith("pg_") ? "public." : "") + WrittenNames.write(name);
    }

    /** A column, but for its identity clause. */
    static String column(Column column) {
        String sql = Names.quote(column.name()) + " " + column.type();
        return sql + defaultOf(column) + (column.nullable() ? "" : " not null");
    }

    /** The clause for a default or a generated column, if it has either. */
    public static String defaultOf(Column column) {
        Expression generation = column.generation();
        if (generation != null) return " generated always as (" + Expressions.toSql(generation) + ") stored";
        return column.defaultValue() == null ? "" : " default " + Expressions.toSql(column.defaultValue());
    }

    /** The clause for a column that numbers its rows.  */
    public static String identity(Column column) {
        return " generated " + (column.identity() == Column.Identity.ALWAYS ? "always" : "by default") + " as identity";
    }

    static String addConstraint(String table, TableView.ConstraintView view) {
        return "alter table " + table(table) + " add constraint " + Names.quote(view.name()) + " " + constraint(view)
                + ";";
    }

    /** The clause that declares it, without its name. */
    public static String constraint(TableView.ConstraintView view) {
        Constraint constraint = view.definition();
        String rule;
        if (constraint instanceof UniqueKey key) rule = uniqueKey(key);
        else if (constraint instanceof ForeignKey key) rule = foreignKey(key, view.options());
        else rule = "check (" + Expressions.toSql(((Check) constraint).condition()) + ")";
        String deferral = switch (constraint.deferral()) {
            case NOT_DEFERRABLE -> "";
            case INITIALLY_IMMEDIATE -> " deferrable";
            case INITIALLY_DEFERRED -> " deferrable initially deferred";
        };
        return rule + deferral + (view.options().valid() ? "" : " not valid");
    }

    private static String uniqueKey(UniqueKey key) {
        String kind = key.primary() ? "primary key" : "unique" + nulls(key.nullsDistinct());
        return kind + " " + names(key.columns()) + include(key.included());
    }

    private static String foreignKey(ForeignKey key, ConstraintOptions options) {
        return "foreign key " + names(key.columns()) + " references " + table(key.parentTable()) + " "
                + names(key.parentColumns()) + (options.matchFull() ? " match full" : "")
                + action("delete", key.onDelete())
                + (options.setOnDelete().isEmpty() ? "" : " " + names(options.setOnDelete()))
                + action("update", key.onUpdate());
    }

    private static String action(String event, ForeignKey.Action action) {
        return switch (action) {
            case NO_ACTION -> "";
            case RESTRICT -> " on " + event + " restrict";
            case CASCADE -> " on " + event + " cascade";
            case SET_NULL -> " on " + event + " set null";
            case SET_DEFAULT -> " on " + event + " set default";
        };
    }

    static String createIndex(String table, IndexView view) {
        IndexDefinition index = view.definition();
        return "create " + (index.unique() ? "unique " : "") + "index " + Names.quote(view.name()) + " on "
                + table(table) + " " + indexClauses(view) + ";";
    }

    /** All that follows the table's name in {@code create index}. */
    public static String indexClauses(IndexView view) {
        IndexDefinition index = view.definition();
        IndexOptions options = view.options();
        Expression predicate = index.predicate();
        return (options.method() == IndexOptions.Method.BTREE
                        ? ""
                        : "using " + options.method().sqlName() + " ")
                + IntStream.range(0, index.keys().size())
                        .mapToObj(i -> key(
                                index.keys().get(i), options.operatorClasses().get(i)))
                        .collect(Collectors.joining(", ", "(", ")"))
                + include(index.included())
                + nulls(index.nullsDistinct())
                + (predicate == null ? "" : " where " + Expressions.toSql(predicate));
    }

    private static String key(IndexKey key, @Nullable String operatorClass) {
        String sql = Expressions.toSql(key.expression());
        if (!(key.expression() instanceof Expression.ColumnRef)) sql = "(" + sql + ")";
        if (operatorClass != null) sql += " " + operatorClass;
        if (key.descending()) sql += " desc";
        if (key.nullsFirst() == key.descending()) return sql;
        return sql + (key.nullsFirst() ? " nulls first" : " nulls last");
    }

    private static String nulls(boolean distinct) {
        return distinct ? "" : " nulls not distinct";
    }

    private static String include(List<String> columns) {
        return columns.isEmpty() ? "" : " include " + names(columns);
    }

    private static String names(List<String> columns) {
        return columns.stream().map(Names::quote).collect(Collectors.joining(", ", "(", ")"));
    }
}
