package dev.sengi.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A window as written.
 *
 * @param base the named window that it builds on
 * @param copied whether that name stood inside the parentheses, where it may not bring a frame along
 */
public record Window(
        @Nullable String base,
        boolean copied,
        List<Expr> partitionBy,
        List<Select.Order> orderBy,
        @Nullable Frame frame) {
    /** An item of the {@code window} clause. */
    public record Named(String name, Window window) {}

    /** What a frame's offsets count. */
    public enum Unit {
        ROWS,
        RANGE,
        GROUPS
    }

    /** Where a frame starts or ends, from the earliest to the latest. */
    public enum Edge {
        UNBOUNDED_PRECEDING,
        PRECEDING,
        CURRENT_ROW,
        FOLLOWING,
        UNBOUNDED_FOLLOWING
    }

    public enum Exclusion {
        NO_OTHERS,
        CURRENT_ROW,
        GROUP,
        TIES
    }

    public record Bound(Edge edge, @Nullable Expr offset) {}

    public record Frame(Unit unit, Bound start, Bound end, Exclusion exclusion) {
        public static final Frame DEFAULT = new Frame(
                Unit.RANGE,
                new Bound(Edge.UNBOUNDED_PRECEDING, null),
                new Bound(Edge.CURRENT_ROW, null),
                Exclusion.NO_OTHERS);
    }
}
