package dev.sengi.sql.bind;

import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands each kind of statement and query to its binder. */
public final class StatementBinder {
    private StatementBinder() {}

    /** A write that has no {@code returning} clause returns the keys. */
    public static BoundStatement bind(BindContext context, Statement.Planned statement, List<Select.Output> keys) {
        if (statement instanceof Select query) {
            context.outermostWith = query.with();
            return query(context, null, query, List.of());
        }
        if (statement instanceof Statement.WriteWith write) context.outermostWith = write.with();
        if (statement instanceof Statement.Write write) return write(context, null, write, keys);
        Statement.Explain explain = (Statement.Explain) statement;
        return new BoundExplain(explain.analyze(), explain.costs(), bind(context, explain.statement(), List.of()));
    }

    /** The scope holds the names of any {@code with} clauses around it. */
    static BoundWrite write(
            BindContext context, @Nullable Scope parent, Statement.Write write, List<Select.Output> keys) {
        if (write instanceof Statement.WriteWith behind)
            return write(context, CommonTable.declare(context, parent, behind.with()), behind.write(), keys);
        context.writes = true;
        return new WriteBinder(context, parent, write.table())
                .bind(write, write.returning().isEmpty() ? keys : write.returning());
    }

    /** Untyped constants in the select list take the given types, as far as there are any, and else are text. */
    static BoundQuery query(BindContext context, @Nullable Scope parent, Select query, List<DataType> expectedTypes) {
        return new SelectBinder(context, parent, query).bound(expectedTypes);
    }
}
