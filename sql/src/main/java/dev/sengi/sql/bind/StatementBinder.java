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
        if (statement instanceof Select query) return query(context, null, query, List.of());
        if (statement instanceof Statement.Write write) {
            return new WriteBinder(context, write.table())
                    .bind(write, write.returning().isEmpty() ? keys : write.returning());
        }
        return new BoundExplain(bind(context, ((Statement.Explain) statement).statement(), List.of()));
    }

    /** Untyped constants in the select list take the given types, as far as there are any, and else are text. */
    static BoundQuery query(BindContext context, @Nullable Scope parent, Select query, List<DataType> expectedTypes) {
        return new SelectBinder(context, parent, query, expectedTypes).bound();
    }
}
