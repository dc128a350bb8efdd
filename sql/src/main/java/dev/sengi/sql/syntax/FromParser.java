package dev.sengi.sql.syntax;

import dev.sengi.expression.Functions;
import dev.sengi.expression.JsonRecords;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.syntax.Select.Alias;
import dev.sengi.sql.syntax.Select.From;
import dev.sengi.sql.syntax.Select.JoinType;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads one {@code from} clause. */
final class FromParser {
    private static final Set<String> JOIN_WORDS = Words.set("join inner left right full natural");
    private static final Set<String> BARE_CALLS = Words.set("""
            current_catalog current_date current_role current_schema current_timestamp current_user localtime
            localtimestamp session_user user""");
    private static final Alias UNNAMED = new Alias("", List.of());

    private final Tokens in;
    private final QueryParser queries;
    private int items;

    FromParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    List<From> list() {
        return in.list(this::joined);
    }

    /** One item, with all that is joined to it. */
    From joined() {
        return joinsAfter(item());
    }

    private From joinsAfter(From first) {
        From left = first;
        while (true) {
            if (in.accept("cross", "join")) left = new Select.Join(left, item(), JoinType.INNER, null, null);
            else if (in.atAny(JOIN_WORDS)) left = join(left);
            else return left;
        }
    }

    private From join(From left) {
        boolean natural = in.accept("natural");
        JoinType type = joinType();
        if (natural) return new Select.Join(left, item(), type, null, new Select.Using(List.of(), null));
        From right = joined();
        if (in.accept("using"))
            return new Select.Join(
                    left, right, type, null, new Select.Using(in.nameList(), in.accept("as") ? in.name() : null));
        in.expect("on");
        return new Select.Join(left, right, type, queries.expressions().expression(), null);
    }

    private JoinType joinType() {
        JoinType type = JoinType.INNER;
        if (in.accept("left")) type = JoinType.LEFT;
        else if (in.accept("right")) type = JoinType.RIGHT;
        else if (in.accept("full")) type = JoinType.FULL;
        in.accept(type == JoinType.INNER ? "inner" : "outer");
        in.expect("join");
        return type;
    }

    private From item() {
        if (in.accept("lateral")) {
            count();
            return in.at("(") ? derived(in.parenthesized(queries::query), true) : functions();
        }
        if (in.at("(")) return named(parenthesized());
        count();
        boolean call = in.peek(1).is("(") || (in.peek(1).is(".") && in.peek(3).is("("));
        return (call && !in.at("only")) || in.at("rows", "from") || in.atAny(BARE_CALLS) ? functions() : table();
    }

    private void count() {
        if (++items > Limits.TABLES_IN_FROM)
            throw Limits.tooComplex("FROM has more than " + Limits.TABLES_IN_FROM + " items");
    }

    /** A join, or a subquery that has no alias yet. Which it is may only show after any number of parentheses. */
    private From parenthesized() {
        if (queries.atQuery(1)) return new Select.Derived(in.parenthesized(queries::query), UNNAMED, false);
        return queries.nested(() -> in.parenthesized(() -> {
            From first = in.at("(") ? parenthesized() : null;
            if (first instanceof Select.Derived derived && (in.at(")") || queries.atContinuation()))
                return new Select.Derived(queries.continued(derived.query()), UNNAMED, false);
            From inside = joinsAfter(first == null ? item() : named(first));
            if (!(inside instanceof Select.Join)) throw in.expected("a join inside the parentheses");
            return inside;
        }));
    }

    private From named(From parenthesized) {
        if (parenthesized instanceof Select.Derived derived) {
            count();
            return derived(derived.query(), false);
        }
        Alias alias = alias();
        return alias == null ? parenthesized : new Select.AliasedJoin(parenthesized, alias);
    }

    private From derived(Select query, boolean lateral) {
        Alias alias = alias();
        if (alias == null) throw in.syntaxError("a subquery in FROM must have an alias");
        return new Select.Derived(query, alias, lateral);
    }

    private From table() {
        From table = in.located(in.position(), table(true));
        in.refuse("tablesample");
        return table;
    }

    From table(boolean mayHaveAlias) {
        int start = in.position();
        String name = queries.tableName();
        in.accept("*");
        Alias alias = mayHaveAlias ? alias() : null;
        Select.Table table =
                new Select.Table(name, alias != null ? alias : new Alias(SchemaNames.localName(name), List.of()));
        queries.mention(name);
        return in.placed(start, table);
    }

    private From functions() {
        List<Expr> calls = in.accept("rows", "from") ? in.parenthesizedList(this::call) : List.of(call());
        boolean ordinality = in.accept("with", "ordinality");
        int list = (in.at("as") ? 1 : 0) + (in.at("as", "(") ? 0 : 1);
        boolean defines = (in.at("as") || in.atName())
                && in.peek(list).is("(")
                && !in.peek(list + 2).is(",")
                && !in.peek(list + 2).is(")");
        if (!defines) return new Select.FunctionRows(calls, ordinality, alias(), List.of());
        if (ordinality
                || calls.size() > 1
                || !(calls.get(0) instanceof Expr.Call only)
                || (Functions.BUILT_IN.exists(only.name()) && !JsonRecords.takesColumns(only.name())))
            throw in.syntaxError(
                    "a column definition list is only allowed for a single function that returns \"record\"");
        in.accept("as");
        String name = in.at("(") ? SchemaNames.localName(only.name()) : in.name();
        List<DataType> types = new ArrayList<>();
        List<String> columns = in.parenthesizedList(() -> {
            String column = in.name();
            types.add(new TypeParser(in).type());
            return column;
        });
        return new Select.FunctionRows(calls, false, new Alias(name, columns), types);
    }

    private Expr call() {
        if (in.atAny(BARE_CALLS)) return queries.expressions().expression();
        if (!in.peek(1).is("(") && !in.peek(3).is("(")) throw in.expected("a call of a function");
        return queries.expressions().key();
    }

    private @Nullable Alias alias() {
        if (!in.accept("as") && !in.atName()) return null;
        return new Alias(in.name(), in.at("(") ? in.nameList() : List.of());
    }
}
