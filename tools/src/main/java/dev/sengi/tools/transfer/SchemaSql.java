package dev.sengi.tools.transfer;

import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Text;
import dev.sengi.value.Expressions;
import dev.sengi.value.Names;
import dev.sengi.value.Values;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Definitions and values as SQL that means the same to Sengi and to PostgreSQL. */
final class SchemaSql {
    private SchemaSql() {}

    /** A column, but for its identity clause. */
    static String column(Column column) {
        String sql = Names.quote(column.name()) + " " + column.type();
        Expression value = column.defaultValue();
        return sql
                + (value == null ? "" : " default " + Expressions.toSql(value))
                + (column.nullable() ? "" : " not null");
    }

    static String addConstraint(String table, TableView.ConstraintView view) {
        Constraint constraint = view.definition();
        String rule;
        if (constraint instanceof UniqueKey key) rule = uniqueKey(key);
        else if (constraint instanceof ForeignKey key) rule = foreignKey(key);
        else rule = "check (" + Expressions.toSql(((Check) constraint).condition()) + ")";
        String deferral = switch (constraint.deferral()) {
            case NOT_DEFERRABLE -> "";
            case INITIALLY_IMMEDIATE -> " deferrable";
            case INITIALLY_DEFERRED -> " deferrable initially deferred";
        };
        return "alter table " + Names.quote(table) + " add constraint " + Names.quote(view.name()) + " " + rule
                + deferral + ";";
    }

    private static String uniqueKey(UniqueKey key) {
        String kind = key.primary() ? "primary key" : "unique" + nulls(key.nullsDistinct());
        return kind + " " + names(key.columns()) + include(key.included());
    }

    private static String foreignKey(ForeignKey key) {
        return "foreign key " + names(key.columns()) + " references " + Names.quote(key.parentTable()) + " "
                + names(key.parentColumns()) + action("delete", key.onDelete()) + action("update", key.onUpdate());
    }

    private static String action(String event, ForeignKey.Action action) {
        return switch (action) {
            case NO_ACTION -> "";
            case RESTRICT -> " on " + event + " restrict";
            case CASCADE -> " on " + event + " cascade";
            case SET_NULL -> " on " + event + " set null";
        };
    }

    static String createIndex(String table, IndexView view) {
        IndexDefinition index = view.definition();
        Expression predicate = index.predicate();
        return "create " + (index.unique() ? "unique " : "") + "index " + Names.quote(view.name()) + " on "
                + Names.quote(table)
                + index.keys().stream().map(SchemaSql::key).collect(Collectors.joining(", ", " (", ")"))
                + include(index.included())
                + nulls(index.nullsDistinct())
                + (predicate == null ? "" : " where " + Expressions.toSql(predicate))
                + ";";
    }

    private static String key(IndexKey key) {
        String sql = Expressions.toSql(key.expression());
        if (!(key.expression() instanceof Expression.ColumnRef)) sql = "(" + sql + ")";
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

    /** Floats are quoted, which keeps NaN, the infinities and a negative zero. */
    static void appendValue(@Nullable Object value, StringBuilder sql) {
        if (value == null || value instanceof Boolean) sql.append(value);
        else if (value instanceof Number && !(value instanceof Double || value instanceof Float))
            sql.append(Values.toText(value));
        else appendString(Values.toText(value), sql);
    }

    /** Escapes keep each row on one line, and mean the same whatever {@code standard_conforming_strings} says. */
    private static void appendString(String text, StringBuilder sql) {
        int start = sql.length();
        boolean escapes = false;
        sql.append('\'');
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == '\\' || Text.isControl(c)) {
                escapes = true;
                sql.append(
                        switch (c) {
                            case '\\' -> "\\\\";
                            case '\n' -> "\\n";
                            case '\r' -> "\\r";
                            case '\t' -> "\\t";
                            default -> "\\u" + HexFormat.of().toHexDigits(c);
                        });
            } else {
                if (c == '\'') sql.append(c);
                sql.append(c);
            }
        }
        sql.append('\'');
        if (escapes) sql.insert(start, 'E');
    }
}
