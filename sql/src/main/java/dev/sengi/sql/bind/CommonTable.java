package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.sql.syntax.With;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A query or a write that a {@code with} clause names. As in PostgreSQL, a query that is used once, is not recursive
 * and has no effects stands in its place like a subquery. Any other is computed once, for all its readers.
 */
public final class CommonTable {
    /** Copies of copies double at each level. Past so many in a statement, {@code not materialized} is computed once. */
    private static final int MOST_COPIES = 1000;

    private final BindContext context;
    private final Scope scope;
    private final With.Item written;
    private boolean binding;
    private @Nullable SelectBinder inlined;
    private boolean inlinedIsTaken;
    private @Nullable BoundStatement shared;
    private List<Field> columns = List.of();
    private List<Term> outerColumns = List.of();
    private @Nullable Recursion recursion;

    private CommonTable(BindContext context, Scope scope, With.Item written) {
        this.context = context;
        this.scope = scope;
        this.written = written;
    }

    /** Binds a clause, and returns the scope in which its names are known. */
    @SuppressWarnings("ReferenceEquality") // An equal clause further in is another.
    static Scope declare(BindContext context, @Nullable Scope parent, With with) {
        Scope scope = new Scope(parent);
        Map<String, CommonTable> all = new LinkedHashMap<>();
        for (With.Item item : with.items()) {
            CommonTable table = new CommonTable(context, scope, item);
            if (all.put(table.name(), table) != null) {
                throw new SengiException(
                        SqlState.DUPLICATE_ALIAS, "WITH query name \"" + table.name() + "\" is given more than once");
            }
            if (!(item.body() instanceof Select) && with != context.outermostWith) {
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED, "a WITH clause that holds a write must be at the top level");
            }
            // Without RECURSIVE, each sees only those before it.
            if (!with.recursive()) scope = new Scope(scope);
            scope.commonTables.put(table.name(), table);
        }
        all.values().forEach(CommonTable::bind);
        return scope;
    }

    public String name() {
        return written.alias().name();
    }

    /** What its readers share. */
    public BoundStatement statement() {
        return requireNonNull(shared);
    }

    /** The slots that must be filled before it runs. */
    public BitSet requires() {
        return Term.slotsOf(outerColumns);
    }

    private void bind() {
        if (shared != null || inlined != null) return;
        binding = true;
        if (written.body() instanceof Select query) bindQuery(query);
        else bindWrite((Statement.Write) written.body());
        binding = false;
    }

    private void bindQuery(Select query) {
        int effects = context.effects;
        Recursion self = new Recursion(context, written.alias(), query);
        recursion = self;
        SelectBinder binder = new SelectBinder(context, scope, query, self);
        outerColumns = List.copyOf(binder.scope.outerColumns);
        columns = Field.renamed(Field.typed(binder.outputs, List.of()), written.alias());
        Boolean materialized = written.materialized();
        boolean mayInline = materialized == null ? written.mentions() <= 1 : !materialized;
        // An unused query is bound to its end all the same, for its errors.
        if (mayInline && written.mentions() > 0 && !self.isUsed() && context.effects == effects) inlined = binder;
        else shared = binder.bound(List.of());
    }

    private void bindWrite(Statement.Write statement) {
        if (statement instanceof Statement.Merge)
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "MERGE is not supported in a WITH query");
        BoundWrite write = StatementBinder.write(context, scope, statement, List.of());
        columns = Field.renamed(write.returning(), written.alias());
        shared = write;
        context.commonWrites().add(this);
    }

    /** Whether its name is met inside its own definition. */
    boolean isBeingBound() {
        return binding;
    }

    /** The rows of the round before, for its own name inside its definition. */
    Source workTable(Scope user, Select.Alias alias) {
        if (recursion == null)
            throw new SengiException(SqlState.INVALID_RECURSION, "the write \"" + name() + "\" cannot be recursive");
        for (CommonTable other : scope.commonTables.values()) {
            if (other.recursion != null && other.binding && other.recursion.beganInside(recursion))
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED, "WITH queries cannot refer to each other in a circle");
        }
        return recursion.workTable(user, alias);
    }

    /** A binding of the query for one use alone, or null if its rows are shared. */
    @Nullable
    SelectBinder inline(Scope user) {
        bind();
        user.dependOn(outerColumns, scope);
        if (inlined == null || shared != null) return null;
        if (!inlinedIsTaken) {
            inlinedIsTaken = true;
            return inlined;
        }
        SelectBinder copy = new SelectBinder(context, scope, (Select) written.body());
        if (++context.copiedQueries <= MOST_COPIES) return copy;
        shared = copy.bound(List.of());
        return null;
    }

    /** The alias, with this query's own names for the columns that it does not name. */
    Select.Alias completed(Select.Alias alias) {
        return new Select.Alias(
                alias.name(),
                Field.renamed(columns, alias).stream().map(Field::name).toList());
    }

    /** A reader of the shared rows. */
    Source scan(Select.Alias alias) {
        if (shared instanceof BoundWrite && columns.isEmpty())
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "WITH query \"" + name() + "\" has no RETURNING clause");
        return Source.computed(alias, context.newSlot(), new SourceRelation.Common(this), columns);
    }
}
