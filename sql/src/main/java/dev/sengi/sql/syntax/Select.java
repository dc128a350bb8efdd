package dev.sengi.sql.syntax;

import dev.sengi.schema.DataType;
import dev.sengi.schema.RowLockMode;
import dev.sengi.schema.WaitPolicy;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A query. A bare {@code values} list or a set operation is a select of everything from a {@link Values} or a
 * {@link SetOperation}.
 *
 * @param distinct false if there is a {@code distinctOn}
 * @param from empty for none; several for a comma join
 */
public record Select(
        @Nullable With with,
        boolean distinct,
        List<Expr> distinctOn,
        List<Output> outputs,
        List<From> from,
        @Nullable Expr where,
        List<Expr> groupBy,
        @Nullable Expr having,
        List<Window.Named> windows,
        Tail tail)
        implements Statement.Planned {

    /** The clauses that order, cut and lock the rows, which may also follow a query in parentheses. */
    public record Tail(
            List<Order> orderBy,
            @Nullable Expr limit,
            boolean withTies,
            @Nullable Expr offset,
            List<Locking> locking) {
        static final Tail NONE = new Tail(List.of(), null, false, null, List.of());
    }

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

    /** A query of a {@code with} clause, or else a stored table, a view or one of the catalog's. */
    public record Table(String name, Alias alias) implements From {}

    /** A subquery, which if lateral sees the items before it. */
    public record Derived(Select query, Alias alias, boolean lateral) implements From {}

    /** Calls whose rows stand side by side, and are perhaps numbered. */
    public record FunctionRows(
            List<Expr> calls, boolean ordinality, @Nullable Alias alias, List<DataType> columnTypes) implements From {}

    /** Rows written out. */
    public record Values(List<List<Expr>> rows) implements From {}

    public enum SetOperator {
        UNION,
        INTERSECT,
        EXCEPT
    }

    /** Only a union has more than two operands. */
    public record SetOperation(SetOperator operator, boolean all, List<Select> operands) implements From {}

    public enum JoinType {
        INNER,
        LEFT,
        RIGHT,
        FULL
    }

    /** A join on a condition, on the named columns, on all common columns, or (with none of these) of every pair. */
    public record Join(
            From left,
            From right,
            JoinType type,
            @Nullable Expr on,
            @Nullable Using using) implements From {}

    /** The columns of a join's {@code using}, perhaps under a name of their own; none for a natural join. */
    public record Using(List<String> columns, @Nullable String alias) {}

    /** A join in parentheses under one name, which hides those inside. */
    public record AliasedJoin(From join, Alias alias) implements From {}

    /** A select of every column of the items. */
    public static Select allOf(List<From> from) {
        List<Output> all = List.of(new Output(new Expr.Star(null), null));
        return new Select(null, false, List.of(), all, from, null, List.of(), null, List.of(), Tail.NONE);
    }

    Select around(@Nullable With before, Tail after) {
        return new Select(before, distinct, distinctOn, outputs, from, where, groupBy, having, windows, after);
    }

    public List<Locking> locking() {
        return tail.locking;
    }

    /** This query without its {@code with} clause. */
    public Select withoutWith() {
        return around(null, tail);
    }

    /** This query with one more locking clause. */
    public Select alsoLocking(Locking clause) {
        List<Locking> all = Stream.concat(locking().stream(), Stream.of(clause)).toList();
        return around(with, new Tail(tail.orderBy, tail.limit, tail.withTies, tail.offset, all));
    }

    /** The rows, if this is nothing but a {@code values} list. */
    public @Nullable List<List<Expr>> bareValues() {
        boolean bare = with == null && tail.equals(Tail.NONE) && from.size() == 1;
        return bare && from.get(0) instanceof Values values ? values.rows() : null;
    }

    /** Null unless this is a union, an intersection or a difference. */
    public @Nullable SetOperation setOperation() {
        return from.size() == 1 && from.get(0) instanceof SetOperation operation ? operation : null;
    }

    /** Whether it has no clause that orders, cuts or locks its rows. */
    public boolean isWithoutTail() {
        return tail.equals(Tail.NONE);
    }

    /** For a reader of no column: without its select list, if that is a {@code *} on which no other clause depends. */
    public Select withoutIdleStar() {
        boolean idle = outputs.equals(List.of(new Output(new Expr.Star(null), null)))
                && !from.isEmpty()
                && !distinct
                && distinctOn.isEmpty()
                && groupBy.isEmpty()
                && having == null
                && tail.orderBy().isEmpty();
        return idle ? new Select(with, false, distinctOn, List.of(), from, where, groupBy, null, windows, tail) : this;
    }

    /** A select of one value, from nothing. */
    public static Select of(Expr value) {
        return new Select(
                null,
                false,
                List.of(),
                List.of(new Output(value, null)),
                List.of(),
                null,
                List.of(),
                null,
                List.of(),
                Tail.NONE);
    }

    /** The value, if this selects one and has no other clause. */
    public @Nullable Expr onlyValue() {
        boolean bare = with == null
                && !distinct
                && distinctOn.isEmpty()
                && from.isEmpty()
                && where == null
                && groupBy.isEmpty()
                && having == null
                && windows.isEmpty()
                && isWithoutTail();
        return bare && outputs.size() == 1 ? outputs.get(0).value() : null;
    }
}
