package dev.sengi.sql.plan;

import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.BindContext;
import dev.sengi.sql.bind.BoundExplain;
import dev.sengi.sql.bind.BoundQuery;
import dev.sengi.sql.bind.BoundSelect;
import dev.sengi.sql.bind.BoundStatement;
import dev.sengi.sql.bind.BoundWrite;
import dev.sengi.sql.bind.Field;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.ListScan;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.RowSource;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Plans one statement, by handing each of its parts to the planner for that kind. */
final class Planner {
    private static final double WORK_WORTH_A_SAMPLE = 5000;

    final Execution run;
    final TableSizes sizes;
    /** Whether rows are estimated from statistics, and not guessed. */
    final boolean estimates;

    final Costs costs;
    final boolean changesOrLocks;
    /** False if a condition may be tested again on a newer version of a row, which takes its subquery as it is. */
    final boolean joinsSubqueries;

    /** Whether a stored function, or another of the statement's writes, may meet an insert's rows as they come. */
    final boolean hasOtherWriters;

    /** The last insert planned, if it is of one row. */
    @Nullable
    SingleInsert singleInsert;

    final Selectivity selectivity = new Selectivity(this);
    final CommonTablePlanner commonTables = new CommonTablePlanner(this);
    final SubPlanner subplans = new SubPlanner(this);
    /** By the right side of a left join, or the link of a subquery. Null for one that cannot be joined. */
    final Map<Object, @Nullable JoinedGroup> joinedGroups = new HashMap<>();

    /** The conditions that give a column the fixed value of one that it equals. They follow from the others. */
    final List<Term> handedOn = new ArrayList<>();

    /** Whether the plan has a table scan. */
    boolean scansTable;
    /** The cost of the dearest join that was planned. */
    double mostWork;

    private final Map<Source, RelationInfo> relations = new HashMap<>();
    private final BindContext context;
    private final BoundStatement statement;
    private final @Nullable BoundExplain explain;

    Planner(Execution run, BoundStatement bound, BindContext context, boolean samplesLargeTables) {
        this.run = run;
        this.context = context;
        hasOtherWriters = context.callsRoutines() || !context.commonWrites().isEmpty();
        explain = bound instanceof BoundExplain asked ? asked : null;
        statement = explain == null ? bound : explain.statement();
        sizes = new TableSizes(run.session(), context.tables(), explain != null || samplesLargeTables);
        estimates = sizes.areKnown();
        costs = estimates ? Costs.MEASURED : Costs.GUESSED;
        boolean changesRows = !context.commonWrites().isEmpty()
                || (statement instanceof BoundWrite write && !(write.action() instanceof BoundWrite.Insert));
        changesOrLocks = changesRows || context.locksRows();
        joinsSubqueries = estimates && !changesOrLocks;
    }

    PlannedQuery plan() {
        if (explain != null && explain.analyze()) run.measureNodes();
        if (explain != null && explain.costs()) run.showEstimates();
        if (explain != null || context.joins()) sizes.noteChoice();
        PlannedQuery whole = commonTables.thenFinish(statement(statement), context.commonWrites());
        subplans.planAll(context.subLinks());
        if (explain != null
                || !(statement instanceof BoundWrite)
                || !context.subLinks().isEmpty()) singleInsert = null;
        return explain == null ? whole : explain(whole.root(), explain.analyze());
    }

    /** Whether the plan was made from guesses, and reads enough for a better one to be worth a sample. */
    boolean wantsSamples() {
        return sizes.areLacking() && context.joins() && scansTable && mostWork > WORK_WORTH_A_SAMPLE;
    }

    /** A query or a write. */
    PlannedQuery statement(BoundStatement statement) {
        return statement instanceof BoundWrite write
                ? new WritePlanner(this, write).plan()
                : query((BoundQuery) statement);
    }

    /** For a reader of the given columns, or with null, of all. */
    PlannedQuery queryFor(BoundQuery query, @Nullable BitSet wanted) {
        return wanted == null ? query(query) : new SelectPlanner(this, (BoundSelect) query).planFor(wanted);
    }

    PlannedQuery query(BoundQuery query) {
        return new SelectPlanner(this, (BoundSelect) query).plan();
    }

    /** For {@code exists}, which needs no value of the rows. */
    PlannedQuery queryForExistence(BoundQuery query) {
        return query instanceof BoundSelect select ? new SelectPlanner(this, select).planForExistence() : query(query);
    }

    RelationInfo relation(Source source) {
        RelationInfo known = relations.get(source);
        if (known == null) {
            known = RelationInfo.of(this, source);
            relations.put(source, known);
        }
        return known;
    }

    private PlannedQuery explain(Node root, boolean analyze) {
        int slot = run.newSlot();
        Node scan = new ListScan(run, slot, () -> {
            String time = analyze ? runToEnd(root) : null;
            List<String> lines = new ArrayList<>();
            root.explain("", lines);
            commonTables.explain(lines);
            subplans.explain(lines);
            if (time != null) lines.add(time);
            List<@Nullable Object[]> rows = new ArrayList<>();
            for (String line : lines) rows.add(new Object[] {line});
            return rows;
        });
        List<Field> column = List.of(new Field("QUERY PLAN", Term.constant(DataType.TEXT, null)));
        return new PlannedQuery(scan, slot, column, false, 1);
    }

    private String runToEnd(Node root) {
        long start = System.nanoTime();
        for (RowSource rows = root.open(); rows.next(); ) run.session().checkCancelled();
        return String.format(Locale.ROOT, "Execution Time: %.3f ms", (System.nanoTime() - start) / 1e6);
    }
}
