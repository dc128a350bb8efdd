package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Command;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.BindContext;
import dev.sengi.sql.bind.BoundExplain;
import dev.sengi.sql.bind.BoundStatement;
import dev.sengi.sql.bind.Field;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.StatementBinder;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A statement that is ready to run, any number of times but one at a time, in the session that it was made in. */
public final class StatementPlan {
    /** A column of the result, and the table's column that it is read straight from, if any. */
    public record Output(
            String name,
            DataType type,
            @Nullable String table,
            @Nullable Column source) {}

    private final Execution run;
    private final BindContext.TableUse[] tables;
    private final TableSizes sizes;
    private final String[] otherRelations;
    private final long namesVersion;
    private final List<DataType> parameterTypes;
    private final Node root;
    private final int slot;
    private final List<Output> outputs = new ArrayList<>();
    private final @Nullable SingleInsert singleInsert;
    private final boolean writes;
    private final boolean changesOrLocks;
    private final Set<Integer> routines;
    private final boolean callsVolatileRoutine;
    private final boolean writesOrLocks;

    private StatementPlan(Execution run, BindContext context, Planner planner, PlannedQuery query, boolean runs) {
        this.run = run;
        sizes = planner.sizes;
        singleInsert = planner.singleInsert;
        tables = context.tables().toArray(BindContext.TableUse[]::new);
        writes = runs && context.writes();
        changesOrLocks = writes || (runs && (context.locksRows() || context.movesSequence()));
        otherRelations = context.otherRelations().toArray(String[]::new);
        namesVersion = context.namesVersion;
        routines = context.routines;
        writesOrLocks = writes || (runs && context.locksRows());
        callsVolatileRoutine = context.callsVolatileRoutine;
        parameterTypes = context.inferredTypes();
        List<Term> shown = Field.values(Field.columnsIn(query.slot(), query.outputs()));
        boolean reshaped = query.padded();
        slot = reshaped ? run.newSlot() : query.slot();
        root = reshaped ? new Project(query.root(), slot, Term.scalars(shown)) : query.root();
        for (int i = 0; i < shown.size(); i++)
            outputs.add(output(
                    query.outputs().get(i).name(),
                    shown.get(i).type(),
                    query.outputs().get(i).value()));
    }

    private static Output output(String name, DataType type, Term from) {
        if (from.name() instanceof Source.ColumnId column) {
            TableView table = column.source().table();
            if (table != null)
                return new Output(name, type, table.shortName(), table.columns().get(column.index()));
        }
        return new Output(name, type, null, null);
    }

    /**
     * Locks the statement's tables and plans it.
     *
     * @param parameterTypes null for a parameter that is text to be read as whatever type it meets
     * @param keys what a write returns if it has no {@code returning} clause
     */
    public static StatementPlan of(
            Statement.Planned statement,
            Session session,
            @Nullable DataType[] parameterTypes,
            List<Select.Output> keys) {
        return of(statement, session, parameterTypes, keys, null);
    }

    /** For a statement in a function, which may name its variables. */
    public static StatementPlan of(
            Statement.Planned statement,
            Session session,
            @Nullable DataType[] parameterTypes,
            List<Select.Output> keys,
            @Nullable Variables variables) {
        return of(statement, session, parameterTypes, keys, variables, false);
    }

    private static StatementPlan of(
            Statement.Planned statement,
            Session session,
            @Nullable DataType[] parameterTypes,
            List<Select.Output> keys,
            @Nullable Variables variables,
            boolean samplesLargeTables) {
        BindContext context = new BindContext(session, parameterTypes);
        context.variables = variables;
        try {
            BoundStatement bound = StatementBinder.bind(context, statement, keys);
            Execution run = new Execution(session, parameterTypes.length, context.slotCount());
            Planner planner = new Planner(run, bound, context, samplesLargeTables);
            PlannedQuery query = planner.plan();
            context.requireSoundConstants();
            // Planning changes what was bound, so a second plan starts from the text.
            if (planner.wantsSamples()) return of(statement, session, parameterTypes, keys, variables, true);
            return new StatementPlan(
                    run, context, planner, query, !(bound instanceof BoundExplain explain) || explain.analyze());
        } catch (StackOverflowError e) {
            throw Limits.outOfStack();
        }
    }

    /** Each parameter's type: the one that it was planned for, or else the one that its place calls for. */
    public List<DataType> parameterTypes() {
        return parameterTypes;
    }

    /** The result's columns. */
    public List<Output> outputs() {
        return outputs;
    }

    /** Whether it changes rows, if only in its {@code with} clause. */
    public boolean writes() {
        return writes;
    }

    /** Whether it changes or locks rows, and so must run to its end whether or not its result is read. */
    public boolean changesOrLocks() {
        return changesOrLocks;
    }

    /** As {@link #changesOrLocks}, but moving a sequence does not count. */
    public boolean writesOrLocks() {
        return writesOrLocks;
    }

    /** Whether it may have effects, and so must have run to its end before it is reported done. */
    public boolean mayChange() {
        return changesOrLocks || callsVolatileRoutine;
    }

    /** The tables, views, sequences and stored functions that it names. */
    public List<Dependency> dependencies() {
        Stream<Integer> others = Stream.of(otherRelations)
                .flatMap(name -> Stream.ofNullable(run.session().catalog().relation(name)))
                .map(CatalogObject::id);
        return Stream.of(Stream.of(tables).map(table -> table.view().id()), others, routines.stream())
                .flatMap(ids -> ids)
                .map(Dependency::on)
                .toList();
    }

    /** Locks the plan's tables. Returns false if the statement must be planned again, for their definitions or their sizes. */
    @SuppressWarnings("ReferenceEquality") // The engine gives the same view for as long as a table is unchanged.
    public boolean lockTables() {
        for (String name : otherRelations) run.session().lockRelation(name, TableLockMode.ACCESS_SHARE);
        if (run.session().namesVersion() != namesVersion) return false;
        for (BindContext.TableUse table : tables) {
            if (run.session().table(table.name(), table.mode(), WaitPolicy.WAIT) != table.view()) return false;
        }
        return sizes.stillHold();
    }

    /** Starts a run, which must be {@link #end ended} even if this fails. */
    public void start(Command command, @Nullable Object[] parameters, long workBytes) {
        run.start(root, command, parameters, workBytes);
    }

    /** Null unless runs of this statement can share a batch. */
    public @Nullable SingleInsert singleInsert() {
        return singleInsert;
    }

    /** The row that a {@link #singleInsert} would store. The run must be {@link #end ended}, if only after the last. */
    public @Nullable Object[] rowToInsert(Command command, @Nullable Object[] parameters, long workBytes) {
        SingleInsert insert = requireNonNull(singleInsert);
        run.start(insert.values(), command, parameters, workBytes);
        run.next();
        return run.row(insert.slot());
    }

    /** The next row, or null after the last. A write does its work here, and gives a row for each that it changes. */
    public @Nullable Object @Nullable [] next() {
        return run.next() ? run.row(slot) : null;
    }

    /** Gives back the run's memory and files. */
    public void end() {
        run.end();
    }
}
