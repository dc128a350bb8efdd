package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.expression.Subscripts;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.syntax.Statement.Assignment;
import dev.sengi.sql.syntax.Statement.Overriding;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Reads {@code insert}, {@code update}, {@code delete} and {@code merge}, each from just after its first word. */
final class WriteParser {
    private final Tokens in;
    private final QueryParser queries;
    private final ExpressionParser expressions;

    WriteParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
        expressions = queries.expressions();
    }

    Statement.Insert insert() {
        in.expect("into");
        Select.Table table = target(false);
        List<String> columns = in.at("(") && !in.at("(", "(") && !queries.atQuery(1) ? targetColumns() : List.of();
        Overriding overriding = overriding();
        boolean bare = columns.isEmpty() && overriding == Overriding.NOTHING;
        Select source;
        if (bare && in.accept("default", "values")) source = QueryParser.valuesQuery(List.of(List.of()));
        else if (in.at("(") || in.at("values") || queries.atQuery(0)) source = queries.query();
        else throw in.expected(bare ? "values, select or default values" : "values or select");
        Statement.OnConflict onConflict = in.accept("on", "conflict") ? onConflict(table) : null;
        return new Statement.Insert(table, columns, overriding, source, onConflict, returning());
    }

    private Overriding overriding() {
        if (!in.accept("overriding")) return Overriding.NOTHING;
        if (in.accept("system", "value")) return Overriding.SYSTEM_VALUE;
        if (in.accept("user", "value")) return Overriding.USER_VALUE;
        throw in.expected("system value or user value");
    }

    Statement.Update update() {
        Select.Table table = target(true);
        List<Assignment> assignments = assignments(table);
        Select from = in.accept("from") ? queries.tablesOfWrite(true) : null;
        return new Statement.Update(table, assignments, from, queries.where(), returning());
    }

    Statement.Delete delete() {
        in.expect("from");
        Select.Table table = target(true);
        Select using = in.accept("using") ? queries.tablesOfWrite(true) : null;
        return new Statement.Delete(table, using, queries.where(), returning());
    }

    Statement.Merge merge() {
        in.expect("into");
        Select.Table table = target(true);
        in.expect("using");
        Select source = queries.tablesOfWrite(false);
        in.expect("on");
        Expr on = expressions.expression();
        List<Statement.When> clauses = new ArrayList<>();
        do {
            in.expect("when");
            boolean matched = !in.accept("not");
            in.expect("matched");
            if (clauses.stream().anyMatch(earlier -> earlier.matched() == matched && earlier.condition() == null))
                throw in.syntaxError("unreachable WHEN clause specified after unconditional WHEN clause");
            Expr condition = in.accept("and") ? expressions.expression() : null;
            in.expect("then");
            clauses.add(new Statement.When(
                    matched, condition, in.accept("do", "nothing") ? null : mergeAction(table, matched)));
        } while (in.at("when"));
        return new Statement.Merge(table, source, on, clauses);
    }

    private Statement.Write mergeAction(Select.Table table, boolean matched) {
        if (matched && in.accept("update"))
            return new Statement.Update(table, assignments(table), null, null, List.of());
        if (matched && in.accept("delete")) return new Statement.Delete(table, null, null, List.of());
        if (matched || !in.accept("insert"))
            throw in.expected(matched ? "update, delete or do nothing" : "insert or do nothing");
        List<String> columns = in.at("(") ? targetColumns() : List.of();
        Overriding overriding = overriding();
        List<Expr> values = List.of();
        if (!columns.isEmpty() || !in.accept("default", "values")) {
            in.expect("values");
            values = in.parenthesizedList(expressions::expression);
        }
        return new Statement.Insert(
                table, columns, overriding, QueryParser.valuesQuery(List.of(values)), null, List.of());
    }

    private Select.Table target(boolean bareAlias) {
        int start = in.position();
        String name = queries.tableName();
        boolean aliased = in.accept("as") || (bareAlias && in.atName() && !in.at("set"));
        return in.placed(
                start,
                new Select.Table(name, new Select.Alias(aliased ? in.name() : SchemaNames.localName(name), List.of())));
    }

    private Statement.OnConflict onConflict(Select.Table table) {
        List<Expr> keys = in.at("(") ? in.parenthesizedList(this::conflictKey) : List.of();
        Expr predicate = keys.isEmpty() ? null : queries.where();
        String constraint = keys.isEmpty() && in.accept("on", "constraint") ? in.name() : null;
        in.expect("do");
        if (in.accept("nothing")) return new Statement.OnConflict(keys, predicate, constraint, List.of(), null);
        if (keys.isEmpty() && constraint == null && in.at("update")) {
            throw in.syntaxError("ON CONFLICT DO UPDATE needs a target: name the key's columns, or its constraint");
        }
        in.expect("update");
        return new Statement.OnConflict(keys, predicate, constraint, assignments(table), queries.where());
    }

    private Expr conflictKey() {
        Expr key = expressions.key();
        if (in.at("asc") || in.at("desc") || in.at("nulls")) {
            throw in.error(SqlState.INVALID_COLUMN_REFERENCE, "the target of ON CONFLICT cannot give an order");
        }
        return key;
    }

    private List<Assignment> assignments(Select.Table table) {
        in.expect("set");
        List<Assignment> all = new ArrayList<>();
        do {
            if (in.at("(")) all.addAll(rowAssignment());
            else if (in.peek(1).is("[")) assignPart(table, all);
            else all.add(assignment());
        } while (in.accept(","));
        return all;
    }

    /** Several parts of one column may be set, each in the result of the one before. */
    private void assignPart(Select.Table table, List<Assignment> all) {
        String column = in.name();
        for (int i = 0; i < all.size(); i++) {
            if (all.get(i).column().equals(column)
                    && all.get(i).value() instanceof Expr.Operator earlier
                    && Subscripts.isAssigning(earlier.name())) {
                all.set(i, new Assignment(column, ArraySyntax.assignment(in, expressions, earlier)));
                return;
            }
        }
        all.add(new Assignment(
                column,
                ArraySyntax.assignment(
                        in, expressions, new Expr.Name(table.alias().name(), column))));
    }

    private Assignment assignment() {
        String column = in.name();
        if (in.at("."))
            throw in.error(
                    SqlState.UNDEFINED_COLUMN, "column \"" + column + "\" does not exist: SET takes no table name");
        in.expect("=");
        return new Assignment(column, expressions.expression());
    }

    private List<String> targetColumns() {
        return in.parenthesizedList(() -> {
            if (in.peek(1).is("[")) throw in.unsupported("a subscript in a list of columns");
            return in.name();
        });
    }

    private List<Assignment> rowAssignment() {
        List<String> columns = targetColumns();
        in.expect("=");
        if (in.at("(") && queries.atQuery(1)) {
            Select query = in.parenthesized(queries::query);
            return IntStream.range(0, columns.size())
                    .mapToObj(i -> new Assignment(columns.get(i), new Expr.QueryColumn(query, i, columns.size())))
                    .toList();
        }
        if (!in.accept("row") && (columns.size() == 1 || !in.at("(")))
            throw in.unsupported(
                    "setting a list of columns from anything but ROW(...), a list of values or a subquery");
        List<Expr> values = in.parenthesizedList(expressions::expression);
        if (values.size() != columns.size()) throw in.syntaxError("number of columns does not match number of values");
        return IntStream.range(0, columns.size())
                .mapToObj(i -> new Assignment(columns.get(i), values.get(i)))
                .toList();
    }

    private List<Select.Output> returning() {
        return in.accept("returning") ? in.list(queries::output) : List.of();
    }
}
