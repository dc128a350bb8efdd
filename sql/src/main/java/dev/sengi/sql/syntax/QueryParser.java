package dev.sengi.sql.syntax;

import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.sql.syntax.Select.From;
import dev.sengi.sql.syntax.Select.Order;
import dev.sengi.sql.syntax.Select.Output;
import dev.sengi.sql.syntax.Select.SetOperator;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code select} and {@code values}, and the clauses that writes share with them. */
final class QueryParser {
    private static final Set<String> CONTINUATIONS = Words.set("union intersect except order limit offset fetch for");
    private static final Set<String> AFTER_OUTPUTS = Words.set("from where group having window");

    private final Tokens in;
    private final ExpressionParser expressions;
    private final WindowParser windows;
    private final WithParser withs;
    private int depth;
    private @Nullable String into;

    /** For places where a {@code with} clause can hold only queries. */
    QueryParser(Tokens in, int maxNesting) {
        this(in, maxNesting, null);
    }

    QueryParser(Tokens in, int maxNesting, @Nullable Supplier<Statement.Planned> statements) {
        this.in = in;
        expressions = new ExpressionParser(in, this, maxNesting);
        windows = new WindowParser(in, this);
        withs = new WithParser(in, () -> nested(statements != null ? statements : this::query));
    }

    ExpressionParser expressions() {
        return expressions;
    }

    /** Whether a query starts so many tokens ahead. */
    boolean atQuery(int distance) {
        Token token = in.peek(distance);
        return token.is("select")
                || token.is("with")
                || token.is("table")
                || (token.is("values") && in.peek(distance + 1).is("("));
    }

    Select query() {
        return in.at("with") ? (Select) with(this::query) : nested(() -> continued(operand()));
    }

    /** Reads a {@code with} clause and the statement after it. */
    Statement.Planned with(Supplier<? extends Statement.Planned> body) {
        return withs.before(body);
    }

    void mention(String table) {
        withs.mention(table);
    }

    <T> T nested(Supplier<T> inside) {
        descend();
        T result = inside.get();
        depth--;
        return result;
    }

    /** Whether what comes next can only go on with a query. */
    boolean atContinuation() {
        return in.atAny(CONTINUATIONS);
    }

    /** Reads the rest of a query whose first operand has been read. */
    Select continued(Select first) {
        int outerDepth = depth;
        Select left = intersections(first);
        while (in.at("union") || in.at("except")) {
            descend();
            if (in.accept("except")) {
                boolean all = quantifier();
                left = combine(SetOperator.EXCEPT, all, List.of(left, intersections(operand())));
            } else {
                left = unions(left);
            }
        }
        depth = outerDepth;
        return left.around(left.with(), tail(left.tail()));
    }

    /** A run of like unions is flat, however long. */
    private Select unions(Select first) {
        boolean all = in.at("union", "all");
        List<Select> operands = new ArrayList<>(List.of(first));
        while (in.at("union") && in.at("union", "all") == all) {
            in.take();
            quantifier();
            operands.add(intersections(operand()));
        }
        return combine(SetOperator.UNION, all, operands);
    }

    private Select intersections(Select first) {
        int outerDepth = depth;
        Select left = first;
        while (in.accept("intersect")) {
            descend();
            boolean all = quantifier();
            left = combine(SetOperator.INTERSECT, all, List.of(left, operand()));
        }
        depth = outerDepth;
        return left;
    }

    /** Whether duplicates are kept. */
    private boolean quantifier() {
        return !in.accept("distinct") && in.accept("all");
    }

    private static Select combine(SetOperator operator, boolean all, List<Select> operands) {
        return Select.allOf(List.of(new Select.SetOperation(operator, all, operands)));
    }

    private Select operand() {
        if (in.at("(")) return in.parenthesized(this::query);
        if (in.accept("table")) return Select.allOf(List.of(new FromParser(in, this).table(false)));
        return in.accept("values") ? values() : select();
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
        return Select.allOf(List.of(new Select.Values(rows)));
    }

    private Select select() {
        in.expect("select");
        List<Expr> distinctOn = in.accept("distinct", "on") ? in.parenthesizedList(expressions::expression) : List.of();
        boolean distinct = distinctOn.isEmpty() && in.accept("distinct");
        boolean plain = !distinct && distinctOn.isEmpty();
        if (plain) in.accept("all");
        boolean empty = plain && (in.atStatementEnd() || in.at(")") || in.atAny(AFTER_OUTPUTS) || atContinuation());
        List<Output> outputs = empty ? List.of() : in.list(() -> in.located(in.position(), output()));
        if (in.accept("into")) readInto();
        List<From> from = in.accept("from") ? fromList() : List.of();
        Expr where = where();
        List<Expr> groupBy = in.accept("group", "by") ? groupKeys() : List.of();
        Expr having = in.accept("having") ? expressions.expression() : null;
        List<Window.Named> named = in.accept("window") ? in.list(windows::named) : List.of();
        return new Select(null, distinct, distinctOn, outputs, from, where, groupBy, having, named, Select.Tail.NONE);
    }

    List<From> fromList() {
        return new FromParser(in, this).list();
    }

    /** What follows {@code over}. */
    Window window() {
        return windows.over();
    }

    /** Keys in parentheses are so many keys, and no row. */
    private List<Expr> groupKeys() {
        quantifier();
        return in.list(this::groupKey).stream()
                .flatMap(key -> key instanceof Expr.RowValue row ? row.items().stream() : Stream.of(key))
                .toList();
    }

    /** The other tables of a write, as a query that has nothing else. */
    Select tablesOfWrite(boolean several) {
        return Select.allOf(several ? fromList() : List.of(new FromParser(in, this).joined()));
    }

    private Expr groupKey() {
        if (in.at("rollup", "(") || in.at("cube", "(")) in.refuse(in.peek().text());
        in.refuse("grouping", "sets");
        if (in.at("(", ")")) throw in.unsupported("an empty grouping set");
        return expressions.expression();
    }

    /** Adds to the clauses that a body in parentheses may have already. */
    private Select.Tail tail(Select.Tail given) {
        List<Order> orderBy = given.orderBy().isEmpty() ? orderBy() : given.orderBy();
        Expr limit = given.limit();
        boolean withTies = given.withTies();
        Expr offset = given.offset();
        List<Select.Locking> locking = new ArrayList<>(given.locking());
        while (true) {
            if (limit == null && in.accept("limit")) {
                limit = in.accept("all") ? new Expr.Constant(null, null) : expressions.expression();
            } else if (limit == null && in.accept("fetch")) {
                limit = fetchCount();
                withTies = in.accept("with", "ties");
                if (!withTies) in.expect("only");
                else if (orderBy.isEmpty()) throw in.syntaxError("WITH TIES needs an ORDER BY");
            } else if (offset == null && in.accept("offset")) {
                offset = expressions.expression();
                acceptRows();
            } else if (in.accept("for")) {
                if (!in.accept("read", "only")) locking.add(locking());
            } else {
                return new Select.Tail(orderBy, limit, withTies, offset, locking);
            }
        }
    }

    /** Empty if there is none. */
    List<Order> orderBy() {
        return in.accept("order", "by") ? in.list(() -> order(expressions.expression())) : List.of();
    }

    private Expr fetchCount() {
        if (!in.accept("next")) in.expect("first");
        Expr count = in.at("row") || in.at("rows") ? OperandParser.number("1") : expressions.expression();
        if (!acceptRows()) throw in.expected("\"rows\"");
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

    /** The name of a table to read or write. No table has children, so {@code only} changes nothing. */
    String tableName() {
        in.accept("only");
        return in.qualifiedName();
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
