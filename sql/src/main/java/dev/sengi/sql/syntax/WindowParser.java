package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Window.Bound;
import dev.sengi.sql.syntax.Window.Edge;
import dev.sengi.sql.syntax.Window.Exclusion;
import dev.sengi.sql.syntax.Window.Unit;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Reads windows and their frames. */
final class WindowParser {
    private static final Set<String> UNITS = Words.set("rows range groups");

    private final Tokens in;
    private final QueryParser queries;

    WindowParser(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    /** What follows {@code over}. */
    Window over() {
        return in.at("(")
                ? in.parenthesized(this::definition)
                : new Window(in.name(), false, List.of(), List.of(), null);
    }

    Window.Named named() {
        String name = in.name();
        in.expect("as");
        return new Window.Named(name, in.parenthesized(this::definition));
    }

    private Window definition() {
        String base = in.atName() && !in.at("partition") && !in.atAny(UNITS) ? in.name() : null;
        List<Expr> partitionBy = in.accept("partition", "by") ? in.list(queries.expressions()::expression) : List.of();
        List<Select.Order> orderBy = queries.orderBy();
        return new Window(base, true, partitionBy, orderBy, in.atAny(UNITS) ? frame() : null);
    }

    private Window.Frame frame() {
        Unit unit = Unit.valueOf(in.take().text().toUpperCase(Locale.ROOT));
        boolean between = in.accept("between");
        Bound start = bound();
        if (between) in.expect("and");
        Bound end = between ? bound() : new Bound(Edge.CURRENT_ROW, null);
        if (start.edge() == Edge.UNBOUNDED_FOLLOWING
                || end.edge() == Edge.UNBOUNDED_PRECEDING
                || start.edge().compareTo(end.edge()) > 0) {
            throw in.error(SqlState.WINDOWING_ERROR, "a frame cannot end before it starts");
        }
        return new Window.Frame(unit, start, end, in.accept("exclude") ? exclusion() : Exclusion.NO_OTHERS);
    }

    private Bound bound() {
        if (in.accept("unbounded", "preceding")) return new Bound(Edge.UNBOUNDED_PRECEDING, null);
        if (in.accept("unbounded", "following")) return new Bound(Edge.UNBOUNDED_FOLLOWING, null);
        if (in.accept("current", "row")) return new Bound(Edge.CURRENT_ROW, null);
        Expr offset = queries.expressions().expression();
        if (in.accept("preceding")) return new Bound(Edge.PRECEDING, offset);
        in.expect("following");
        return new Bound(Edge.FOLLOWING, offset);
    }

    private Exclusion exclusion() {
        if (in.accept("current", "row")) return Exclusion.CURRENT_ROW;
        if (in.accept("group")) return Exclusion.GROUP;
        if (in.accept("ties")) return Exclusion.TIES;
        if (in.accept("no", "others")) return Exclusion.NO_OTHERS;
        throw in.expected("current row, group, ties or no others");
    }
}
