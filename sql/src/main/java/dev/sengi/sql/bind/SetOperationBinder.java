package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Select.SetOperator;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Binds a union, an intersection or a difference. */
final class SetOperationBinder {
    private final BindContext context;
    private final Scope scope;
    private final Select.SetOperation written;
    private final String name;
    private final List<SelectBinder> operands = new ArrayList<>();

    SetOperationBinder(BindContext context, Scope scope, Select.SetOperation written) {
        this.context = context;
        this.scope = scope;
        this.written = written;
        name = written.operator().name();
    }

    /** The recursion is that of the {@code with} query that this is the whole of, if any. */
    Source bind(@Nullable Recursion recursion) {
        for (Select operand : written.operands()) {
            boolean last = operands.size() == written.operands().size() - 1;
            if (recursion != null && last && written.operator() == SetOperator.UNION)
                recursion.allow(scope, this::columns);
            add(operand, last);
        }
        List<Field> columns = columns();
        int workSlot = SourceRelation.Combined.NOT_RECURSIVE;
        if (recursion != null && recursion.isUsed()) {
            recursion.requireTypes(columns);
            if (!operands.get(operands.size() - 1).aggregates.entries.isEmpty())
                throw recursion.misplaced("only in a term without aggregates");
            workSlot = recursion.workSlot;
        }
        List<DataType> types =
                columns.stream().map(column -> column.value().type()).toList();
        List<SourceRelation.Branch> branches =
                operands.stream().map(operand -> branch(operand, types)).toList();
        return Source.computed(
                new Select.Alias("", List.of()),
                context.newSlot(),
                new SourceRelation.Combined(written.operator(), written.all(), branches, workSlot),
                columns);
    }

    private void add(Select operand, boolean last) {
        if (!operand.locking().isEmpty()) throw cannotLock();
        boolean counted = written.operator() != SetOperator.UNION
                && (written.all() || (last && written.operator() == SetOperator.EXCEPT));
        if (counted) context.recursionBarriers++;
        SelectBinder bound = new SelectBinder(context, scope, operand);
        if (counted) context.recursionBarriers--;
        operands.add(bound);
        if (bound.outputs.size() != operands.get(0).outputs.size())
            throw new SengiException(
                    SqlState.SYNTAX_ERROR, "each " + name + " query must have the same number of columns");
    }

    static SengiException cannotLock() {
        return new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED, "rows cannot be locked with UNION, INTERSECT or EXCEPT");
    }

    /** The first operand's names, with the types that the operands so far have in common. */
    private List<Field> columns() {
        List<Field> columns = new ArrayList<>();
        for (Field first : operands.get(0).outputs) {
            int column = columns.size();
            List<Scalar> values = operands.stream()
                    .map(operand -> operand.outputs.get(column).value().scalar())
                    .toList();
            DataType type = Scalars.commonType(values, name);
            columns.add(new Field(first.name(), Term.constant(type, null)));
        }
        return columns;
    }

    private SourceRelation.Branch branch(SelectBinder operand, List<DataType> types) {
        BoundSelect query = operand.bound(types);
        List<Scalar> values = new ArrayList<>();
        for (Field column : query.columns())
            values.add(Scalars.coerce(column.value().scalar(), types.get(values.size()), name));
        return new SourceRelation.Branch(query, values);
    }
}
