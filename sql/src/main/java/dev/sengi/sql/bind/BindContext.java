package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.SystemCatalog;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.NodeException;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.With;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What all parts of one statement share while it is bound. */
public final class BindContext {
    /** A table that the plan relies on, as it was, and the lock to take before each run. */
    public record TableUse(String name, TableLockMode mode, TableView view) {}

    /** From before any name was looked up. */
    public final long namesVersion;

    final Session session;
    final IdentityHashMap<Expr, String> subqueryNames = new IdentityHashMap<>();
    final @Nullable DataType[] parameterTypes;
    final Set<String> otherRelations = new LinkedHashSet<>();

    /** Set while the query of a new view is bound. */
    @Nullable
    ViewBinder newView;

    /** Those of the function that the statement is in, if any. */
    public @Nullable Variables variables;

    /** The ids of the stored functions that it calls. */
    public final Set<Integer> routines = new LinkedHashSet<>();

    public boolean callsVolatileRoutine;

    /** How many defaults of parameters stand around what is being bound. */
    int defaultDepth;

    boolean locksRows;
    boolean movesSequence;

    int expressionDepth;
    int subqueryCount;

    /** How many volatile expressions and locked tables have been bound. What adds none may run never, or often. */
    int effects;

    /** How many outer joins and the like stand around what is being bound. A recursion cannot reach through one. */
    int recursionBarriers;

    /** How many queries of {@code with} have been bound again for another use. */
    int copiedQueries;

    /** The clause before the whole statement, which alone may hold writes. */
    @Nullable
    With outermostWith;

    boolean writes;

    private final List<CommonTable> commonWrites = new ArrayList<>();
    private final List<TableUse> tables = new ArrayList<>();
    private final List<SubLink> subLinks = new ArrayList<>();
    private final @Nullable DataType[] inferred;
    private int slots;
    private int tableReads;
    private @Nullable SengiException constantFailure;

    public BindContext(Session session, @Nullable DataType[] parameterTypes) {
        this.session = session;
        this.namesVersion = session.namesVersion();
        this.parameterTypes = parameterTypes;
        this.inferred = parameterTypes.clone();
    }

    /** Whether it calls a stored function, which may read or write any table. */
    public boolean callsRoutines() {
        return !routines.isEmpty();
    }

    /** The tables that the statement names. */
    public List<TableUse> tables() {
        return tables;
    }

    /** The views and sequences that it names. */
    public Set<String> otherRelations() {
        return otherRelations;
    }

    /** Whether it names more than one table, or one twice. */
    public boolean joins() {
        return tableReads > 1;
    }

    /** Each comes after those inside it. */
    public List<SubLink> subLinks() {
        return subLinks;
    }

    /** Whether a query in the statement has a locking clause. */
    public boolean locksRows() {
        return locksRows;
    }

    /** Whether the statement, or one in its {@code with} clause, is a write. */
    public boolean writes() {
        return writes;
    }

    /** The writes in the {@code with} clause. */
    public List<CommonTable> commonWrites() {
        return commonWrites;
    }

    /** Whether the statement calls {@code nextval} or {@code setval}. */
    public boolean movesSequence() {
        return movesSequence;
    }

    /** How many slots of the frame are taken. */
    public int slotCount() {
        return slots;
    }

    /** Notes the type that an untyped parameter's place calls for. The first place decides. */
    void infer(int parameter, DataType type) {
        if (inferred[parameter] == null) inferred[parameter] = type;
    }

    /** The parameters' types, with text where nothing has decided. */
    public List<DataType> inferredTypes() {
        return Arrays.stream(inferred)
                .map(type -> type == null ? DataType.TEXT : type)
                .toList();
    }

    /** Binds the query of a view, which no function's variables reach. */
    <T> T withoutVariables(Supplier<T> binding) {
        Variables outer = variables;
        variables = null;
        try {
            return binding.get();
        } finally {
            variables = outer;
        }
    }

    int newSlot() {
        return slots++;
    }

    ZoneId timeZone() {
        return session.timeZone();
    }

    SubLink subLink(SubLink.Form form) {
        SubLink link = new SubLink(form);
        subLinks.add(link);
        return link;
    }

    /** Locks a stored table, and gives it a slot. */
    Source table(Select.Table table, TableLockMode mode) {
        SystemCatalog.refuseChange(session, table.name());
        TableUse use;
        try {
            use = new TableUse(table.name(), mode, session.table(table.name(), mode, WaitPolicy.WAIT));
        } catch (SengiException e) {
            throw NodeException.at(table, e);
        }
        if (!tables.contains(use)) tables.add(use);
        tableReads++;
        return Source.stored(table.alias(), newSlot(), use.view()).withSystemColumns(this);
    }

    /** Takes a whole expression, which no {@code case} around it could keep from being evaluated. */
    void noteConstants(Scalar expression) {
        if (constantFailure == null) constantFailure = Scalars.constantFailure(expression);
    }

    /**
     * Fails, as PostgreSQL's planner does, if a constant cannot be computed. Not if there are parameters, whose values
     * may rule out its branch.
     */
    public void requireSoundConstants() {
        if (constantFailure != null && parameterTypes.length == 0) throw constantFailure;
    }
}
