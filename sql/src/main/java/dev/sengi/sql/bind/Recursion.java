package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Select;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a query of {@code with recursive} refers to itself: once, in the last operand of its union. */
final class Recursion {
    final int workSlot;

    private final BindContext context;
    private final Select.Alias name;
    private final Select query;
    private final int expressionDepth;
    private final int barriers;
    private @Nullable Scope owner;
    private @Nullable Supplier<List<Field>> initialColumns;
    private @Nullable List<Field> columns;

    Recursion(BindContext context, Select.Alias name, Select query) {
        this.context = context;
        this.name = name;
        this.query = query;
        expressionDepth = context.expressionDepth;
        barriers = context.recursionBarriers;
        workSlot = context.newSlot();
    }

    /** Slots are handed out in order. */
    boolean beganInside(Recursion other) {
        return workSlot > other.workSlot;
    }

    /** Called before the union's last operand is bound. The columns are those of the operands before it. */
    void allow(Scope union, Supplier<List<Field>> initial) {
        owner = union;
        initialColumns = initial;
    }

    boolean isUsed() {
        return columns != null;
    }

    Source workTable(Scope user, Select.Alias alias) {
        if (owner == null || initialColumns == null) throw misplaced("only in the last operand of a UNION");
        if (context.expressionDepth > expressionDepth) throw misplaced("in no subquery of an expression");
        if (context.recursionBarriers > barriers)
            throw misplaced(
                    "neither on the nullable side of an outer join, nor in what EXCEPT or INTERSECT ALL counts");
        if (isUsed()) throw misplaced("only once");
        if (!query.isWithoutTail()) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a recursive query cannot have ORDER BY, LIMIT, OFFSET or a locking clause");
        }
        columns = Field.renamed(initialColumns.get(), name);
        user.dependOn(
                List.of(Term.inSlot(Term.Kind.LEAF, this, List.of(), Leaves.presence(workSlot), workSlot)), owner);
        return Source.computed(alias, context.newSlot(), new SourceRelation.WorkTable(workSlot), columns);
    }

    /** The types that the recursive operand was bound with must be those of the whole. */
    void requireTypes(List<Field> overall) {
        for (int i = 0; i < overall.size(); i++) {
            DataType initial = requireNonNull(columns).get(i).value().type();
            DataType type = overall.get(i).value().type();
            // By name, since records are of one type whatever their fields.
            if (initial.toString().equals(type.toString())) continue;
            throw new SengiException(
                    SqlState.DATATYPE_MISMATCH,
                    "recursive query \"%s\" column %d has type %s in its non-recursive term but type %s overall; cast the former"
                            .formatted(name.name(), i + 1, initial, type));
        }
    }

    SengiException misplaced(String rule) {
        return new SengiException(
                SqlState.INVALID_RECURSION, "query \"" + name.name() + "\" may refer to itself " + rule);
    }
}
