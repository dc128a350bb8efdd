package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An expression whose way of running is the planner's choice: a subquery, or a long {@code in} list. The expressions
 * around it are compiled first, so it stands in for the subplan, which is set once before the statement runs.
 */
public final class SubLink implements Leaves.StandIn {
    /** What is asked. */
    public sealed interface Form {}

    /** Whether the query has a row. */
    public record Exists(BoundQuery query) implements Form {}

    /** The output's value in the query's only row. */
    public record Single(BoundQuery query, Scalar output) implements Form {}

    /** The output's values in all the query's rows, as an array. */
    public record AllValues(BoundQuery query, Scalar output) implements Form {}

    /** Whether the output equals the value sought in some row. Both have one type. */
    public record InQuery(BoundQuery query, Scalar sought, Scalar output) implements Form {}

    /** As {@link InQuery}, for several values and outputs. */
    public record InRows(BoundQuery query, List<Scalar> sought, List<Scalar> outputs) implements Form {}

    /**
     * Whether a test holds for any of the query's rows, or for all, which it reads from the slot.
     *
     * @param byExtremes whether it compares one value in the order of the query's only column
     */
    public record Compared(BoundQuery query, int slot, Scalar test, boolean all, boolean byExtremes) implements Form {}

    /** An {@code in} or {@code not in} whose many items hold still for a run. */
    public record LongList(Term test) implements Form {}

    private final Form form;
    private @Nullable Scalar subplan;

    SubLink(Form form) {
        this.form = form;
    }

    public Form form() {
        return form;
    }

    @Override
    public Scalar subplan() {
        return requireNonNull(subplan);
    }

    public void setSubplan(Scalar planned) {
        subplan = planned;
    }

    @Override
    public DataType type() {
        if (form instanceof AllValues all) return DataType.arrayOf(all.output.type());
        return form instanceof Single single ? single.output.type() : DataType.BOOLEAN;
    }

    @Override
    public boolean isVolatile() {
        if (form instanceof LongList list) return list.test.scalar().isVolatile();
        if (form instanceof Compared compared) return compared.test.isVolatile();
        if (form instanceof InRows in) return in.sought.stream().anyMatch(Scalar::isVolatile);
        return form instanceof InQuery in && in.sought.isVolatile();
    }

    @Override
    public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
        return subplan().evaluate(frame, context);
    }
}
