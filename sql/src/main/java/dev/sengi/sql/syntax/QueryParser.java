package dev.sengi.sql.syntax;

import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.sql.syntax.Select.Alias;
import dev.sengi.sql.syntax.Select.From;
import dev.sengi.sql.syntax.Select.Order;
import dev.sengi.sql.syntax.Select.Output;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads {@code select} and {@code values}, and the clauses that writes share with them. */
final class QueryParser {
    private static final Set<String> MISSING_CLAUSES = Words.set("union intersect except window");
    private static final Set<String> MISSING_JOINS = Words.set("right full natural");
    private static final Set<String> AFTER_OUTPUTS = Words.set("from where group having order limit offset for");

    private final Tokens in;
    private final ExpressionParser expressions;
    private int depth;
    private int tables;
    private @Nullable String into;

    QueryParser(Tokens in, int maxNesting) {
        this.in = in;
        expressions = new ExpressionParser(in, this, maxNesting);
    }

    ExpressionParser expressions() {
        return expressions;
    }

    /** Whether a query starts so many tokens ahead. */
    boolean atQuery(int distance) {
        Token token = in.peek(distance);
        return token.is("select")
                || token.is("with")
                || (token.is("values") && in.peek(distance + 1).is("("));
    }

    Select query() {
        descend();
        int outerTables = tables;
        tables = 0;
        in.refuse("with");
        Select query = finish(in.at("(") ? in.parenthesized(this::query) : in.accept("values") ? values() : select());
        in.refuseAny(MISSING_CLAUSES);
        tables = outerTables;
        depth--;
        return query;
    }

    private void descend() {
        if (++depth > Limits.QUERY_DEPTH)
            throw Limits.tooComplex("queries are nested more than " + Limits.QUERY_DEPTH + " deep");
    }

    private Select values() {
        List<List<Expr>> rows = in.list(() -> in.parenthesizedList(expressions::expression));
        if (rows.stream().anyMatch(row -> row.size() != rows.get(0).size())) {
            throw in.syntaxError("VALUES lists must all be the same length");
        }
        return valuesQuery(rows);
    }

    static Select valuesQuery(List<List<Expr>> rows) {
        List<Output> all = List.of(new Output(new Expr.Star(null), null));
        return new Select(
                false, all, List.of(new Select.Values(rows)), null, List.of(), null, List.of(), null, null, List.of());
    }

    private Select select() {
        in.expect("select");
        in.refuse("distinct", "on");
        boolean distinct = in.accept("distinct");
        if (!distinct) in.accept("all");
        boolean empty = !distinct && (in.atStatementEnd() || in.at(")") || in.atAny(AFTER_OUTPUTS));
        List<Output> outputs = empty ? List.of() : in.list(() -> in.located(in.position(), output()));
        if (in.accept("into")) readInto();
        List<From> from = in.accept("from") ? in.list(this::joined) : List.of();
        Expr where = where();
        boolean grouped = in.accept("group", "by", "all") || in.accept("group", "by");
        List<Expr> groupBy = grouped ? in.list(this::groupKey) : List.of();
        Expr having = in.accept("having") ? expressions.expression() : null;
        return new Select(distinct, outputs, from, where, groupBy, having, List.of(), null, null, List.of());
    }

    /** The other tables of a write, as a query that has nothing else. */
    Select tablesOfWrite(boolean several) {
        tables = 1;
        List<From> from = several ? in.list(this::joined) : List.of(joined());
        return new Select(false, List.of(), from, null, List.of(), null, List.of(), null, null, List.of());
    }

    private Expr groupKey() {
        if (in.at("(", ")") || in.at("rollup", "(") || in.at("cube", "(") || in.at("grouping", "sets"))
            throw in.unsupported("a grouping set");
        return expressions.expression();
    }

    /** Adds the clauses that order, cut and lock the rows. A body in parentheses may have some of them already. */
    private Select finish(Select body) {
        List<Order> orderBy = body.orderBy();
        if (orderBy.isEmpty() && in.accept("order", "by")) orderBy = in.list(() -> order(expressions.expression()));
        Expr limit = body.limit();
        Expr offset = body.offset();
        List<Select.Locking> locking = new ArrayList<>(body.locking());
        while (true) {
            if (limit == null && in.accept("limit")) {
                limit = in.accept("all") ? new Expr.Constant(null, null) : expressions.expression();
            } else if (limit == null && in.accept("fetch")) {
                limit = fetchCount();
            } else if (offset == null && in.accept("offset")) {
                offset = expressions.expression();
                acceptRows();
            } else if (in.accept("for")) {
                locking.add(locking());
            } else {
                return new Select(
                        body.distinct(),
                        body.outputs(),
                        body.from(),
                        body.where(),
                        body.groupBy(),
                        body.having(),
                        orderBy,
                        limit,
                        offset,
                        locking);
            }
        }
    }

    private Expr fetchCount() {
        if (!in.accept("next")) in.expect("first");
        Expr count = in.at("row") || in.at("rows") ? OperandParser.number("1") : expressions.expression();
        if (!acceptRows()) throw in.expected("\"rows\"");
        in.refuse("with", "ties");
        in.expect("only");
        return count;
    }

    private boolean acceptRows() {
        return in.accept("row") || in.accept("rows");
    }

    private Select.Locking locking() {
        RowLockMode mode;
        if (in.accept("update")) mode = RowLockMode.UPDATE;
        else if (in.accept("no", "key", "update")) mode = RowLockMode.NO_KEY_UPDATE;
        else if (in.accept("share")) mode = RowLockMode.SHARE;
        else if (in.accept("key", "share")) mode = RowLockMode.KEY_SHARE;
        else throw in.expected("update, no key update, share or key share");
        List<String> of = in.accept("of") ? in.list(in::name) : List.of();
        if (in.accept("skip", "locked")) return new Select.Locking(mode, of, WaitPolicy.SKIP_LOCKED);
        return new Select.Locking(mode, of, in.accept("nowait") ? WaitPolicy.NO_WAIT : WaitPolicy.WAIT);
    }

    /** Reads the direction that follows a sort key. */
    Order order(Expr value) {
        in.refuse("using");
        boolean descending = in.accept("desc");
        if (!descending) in.accept("asc");
        boolean nullsFirst = in.accept("nulls", "first") || (!in.accept("nulls", "last") && descending);
        return new Order(value, descending, nullsFirst);
    }

    @Nullable
    Expr where() {
        in.refuse("where", "current", "of");
        return in.accept("where") ? expressions.expression() : null;
    }

    Output output() {
        if (in.accept("*")) return new Output(new Expr.Star(null), null);
        Expr value = expressions.expression();
        boolean labelled =
                in.accept("as") || in.at(Kind.QUOTED_NAME) || (in.at(Kind.WORD) && !in.atAny(Words.LABEL_AFTER_AS));
        return new Output(value, labelled ? in.label() : null);
    }

    private From joined() {
        From left = item();
        while (true) {
            if (in.atAny(MISSING_JOINS)) throw in.unsupported(in.peek().text().toUpperCase(Locale.ROOT) + " JOIN");
            boolean outer = in.accept("left", "join") || in.accept("left", "outer", "join");
            if (outer || in.accept("join") || in.accept("inner", "join")) left = join(left, outer);
            else if (in.accept("cross", "join")) left = new Select.Join(left, item(), false, null, List.of());
            else return left;
        }
    }

    private From join(From left, boolean outer) {
        From right = joined();
        if (in.accept("using")) return new Select.Join(left, right, outer, null, in.nameList());
        in.expect("on");
        return new Select.Join(left, right, outer, expressions.expression(), List.of());
    }

    private From item() {
        in.refuse("lateral");
        if (in.at("(") && !atQuery(1)) {
            descend();
            From inside = in.parenthesized(this::joined);
            depth--;
            if (!(inside instanceof Select.Join)) throw in.expected("a join inside the parentheses");
            if (in.at("as") || in.atName()) throw in.unsupported("an alias for a join");
            return inside;
        }
        if (++tables > Limits.TABLES_IN_FROM)
            throw Limits.tooComplex("FROM has more than " + Limits.TABLES_IN_FROM + " items");
        if (in.at("(")) {
            Select query = in.parenthesized(this::query);
            if (!in.at("as") && !in.atName()) throw in.syntaxError("a subquery in FROM must have an alias");
            return new Select.Derived(query, alias(""));
        }
        if (in.peek(1).is("(") || (in.at("pg_catalog", ".") && in.peek(3).is("("))) return series();
        int start = in.position();
        String name = tableName();
        Select.Table table = in.located(start, new Select.Table(name, alias(SchemaNames.localName(name))));
        in.refuse("tablesample");
        return table;
    }

    private From series() {
        if (!(expressions.key() instanceof Expr.Call call) || !call.isSeries()) {
            throw in.unsupported("a function in FROM other than generate_series");
        }
        in.refuse("with", "ordinality");
        return new Select.Series(call.name(), call.arguments(), alias(call.name()));
    }

    /** The name of a table to read or write. No table has children, so {@code only} changes nothing. */
    String tableName() {
        in.accept("only");
        return in.qualifiedName();
    }

    private Alias alias(String otherwise) {
        if (!in.accept("as") && !in.atName()) return new Alias(otherwise, List.of());
        return new Alias(in.name(), in.at("(") ? in.nameList() : List.of());
    }

    private void readInto() {
        if (depth > 1 || into != null) throw in.syntaxError("SELECT ... INTO is not allowed here");
        boolean temporary = CreateTableParser.temporary(in);
        in.accept("table");
        into = CreateTableParser.newName(in, temporary);
    }

    /** The table that the statement just read selects into, if any. */
    @Nullable
    String takeInto() {
        String table = into;
        into = null;
        return table;
    }
}
