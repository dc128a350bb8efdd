package dev.sengi.sql.syntax;

import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A {@code select}. A bare {@code values} list is a select of everything from a {@link Values}.
 *
 * @param from empty for none; several for a comma join
 */
public record Select(
        boolean distinct,
        List<Output> outputs,
        List<From> from,
        @Nullable Expr where,
        List<Expr> groupBy,
        @Nullable Expr having,
        List<Order> orderBy,
        @Nullable Expr limit,
        @Nullable Expr offset,
        List<Locking> locking)
        implements Statement.Planned {
    /** An item of a select list or of {@code returning}. */
    public record Output(Expr value, @Nullable String alias) {}

    /** An item of {@code order by}, or of an index's key. */
    public record Order(Expr value, boolean descending, boolean nullsFirst) {}

    /** A {@code for update} clause or one of its kin; no tables means all. */
    public record Locking(RowLockMode mode, List<String> tables, WaitPolicy policy) {}

    /** A new name for an item of {@code from}, and for its first columns. */
    public record Alias(String name, List<String> columns) {}

    /** An item of {@code from}. */
    public sealed interface From {}

    /** A stored table, or one of the catalog's. */
    public record Table(String name, Alias alias) implements From {}

    /** A subquery. */
    public record Derived(Select query, Alias alias) implements From {}

    /** A call of a set-returning function. */
    public record Series(String function, List<Expr> arguments, Alias alias) implements From {}

    /** Rows written out. */
    public record Values(List<List<Expr>> rows) implements From {}

    /** An inner or left join, on a condition, on the named columns, or (with neither) of every pair. */
    public record Join(
            From left, From right, boolean outer, @Nullable Expr on, List<String> using) implements From {}

    /** This query with one more locking clause. */
    public Select alsoLocking(Locking clause) {
        List<Locking> all = Stream.concat(locking.stream(), Stream.of(clause)).toList();
        return new Select(distinct, outputs, from, where, groupBy, having, orderBy, limit, offset, all);
    }

    /** The rows, if this is nothing but a {@code values} list. */
    public @Nullable List<List<Expr>> bareValues() {
        boolean bare = orderBy.isEmpty() && limit == null && offset == null && from.size() == 1;
        return bare && from.get(0) instanceof Values values ? values.rows() : null;
    }
}
