package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.Column;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.BoundQuery;
import dev.sengi.sql.bind.BoundWrite;
import dev.sengi.sql.bind.Field;
import dev.sengi.sql.bind.SetCalls;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.InsertInBatches;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.MergeRows;
import dev.sengi.sql.exec.ModifyTable;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import dev.sengi.sql.exec.StoredTable;
import dev.sengi.sql.exec.ValuesScan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Plans an insert, an update, a delete or a merge. */
final class WritePlanner {
    private final Planner planner;
    private final Execution run;
    private final BoundWrite write;
    private final Source target;
    private final RelationInfo relation;
    private final TableView table;

    WritePlanner(Planner planner, BoundWrite write) {
        this.planner = planner;
        this.write = write;
        run = planner.run;
        target = write.target();
        relation = planner.relation(target);
        table = requireNonNull(target.table());
    }

    /** The result has no columns if nothing is to be returned. */
    PlannedQuery plan() {
        Node node;
        if (write.action() instanceof BoundWrite.Insert insert) node = insert(insert);
        else if (write.action() instanceof BoundWrite.Update update) node = update(update);
        else if (write.action() instanceof BoundWrite.Merge merge) node = merge(merge);
        else node = delete((BoundWrite.Delete) write.action());
        List<Field> outputs = write.returning();
        int slot = outputs.isEmpty() ? target.slot : run.newSlot();
        if (!outputs.isEmpty()) node = new Project(node, slot, Term.scalars(Field.values(outputs)));
        return new PlannedQuery(node, slot, outputs, false, 1);
    }

    private Node insert(BoundWrite.Insert insert) {
        Node rows = rowsToInsert(insert);
        BoundWrite.OnConflict conflict = insert.onConflict();
        if (conflict == null) {
            StoredTable stored = relation.storedTable();
            boolean oneRow = insert.query() == null
                    && insert.sets() == null
                    && insert.rows().size() == 1;
            boolean mayHoldBack = !stored.showsVersions()
                    && !table.runsRoutines()
                    && !planner.hasOtherWriters
                    && returnsOnlyColumns();
            if (mayHoldBack && oneRow && write.returning().isEmpty())
                planner.singleInsert = new SingleInsert(table, rows, target.slot, insert.overriding());
            Node node = mayHoldBack && !oneRow
                    ? new InsertInBatches(rows, stored, insert.overriding())
                    : new ModifyTable.Insert(rows, stored, insert.overriding());
            return node.labelled(() -> "Insert into " + target);
        }
        List<IndexView> arbiters = Arbiters.of(conflict, relation);
        BoundWrite.Update update = conflict.update();
        String keys = arbiters.stream().map(IndexView::name).collect(Collectors.joining(", "));
        Supplier<String> label = () -> "Insert into " + target + ", or " + (update == null ? "skip" : "update")
                + " on a conflict in (" + keys + ")";
        return new ModifyTable.Upsert(
                        rows,
                        relation.storedTable(),
                        insert.overriding(),
                        arbiters,
                        conflict.excludedSlot(),
                        update == null ? null : changes(update))
                .labelled(label);
    }

    /** An expression could fail, or act, ahead of an earlier row that is held back. */
    private boolean returnsOnlyColumns() {
        for (Field output : write.returning()) {
            if (output.value().kind() != Term.Kind.COLUMN) return false;
        }
        return true;
    }

    /** A node that puts whole rows, with the mark of the default in their gaps, in the table's slot. */
    private Node rowsToInsert(BoundWrite.Insert insert) {
        BoundQuery query = insert.query();
        SetCalls sets = insert.sets();
        Node input;
        if (query != null) input = planner.query(query).root();
        else if (sets != null) input = new SetCallPlanner(run, sets).expandAll(ValuesScan.oneRow(run));
        else return valuesScan(insert.columns(), insert.rows());
        return new Project(
                input, target.slot, fullRow(insert.columns(), insert.rows().get(0)));
    }

    /** Many rows are widened one at a time as they run, so that the plan is no larger than the statement. */
    private Node valuesScan(int[] columns, List<List<Scalar>> rows) {
        if (rows.size() == 1)
            return new ValuesScan(run, target.slot, List.of(fullRow(columns, rows.get(0)))).labelled(() -> "Values");
        int slot = run.newSlot();
        List<Scalar> given = IntStream.range(0, rows.get(0).size())
                .mapToObj(i ->
                        Leaves.column(slot, i, table.columns().get(columns[i]).type()))
                .toList();
        return new Project(
                new ValuesScan(run, slot, rows).labelled(() -> "Values"), target.slot, fullRow(columns, given));
    }

    private List<Scalar> fullRow(int[] columns, List<Scalar> given) {
        List<Scalar> row = new ArrayList<>();
        for (Column column : table.columns()) row.add(BoundWrite.defaultOf(column));
        for (int i = 0; i < given.size(); i++) row.set(columns[i], given.get(i));
        return row;
    }

    private Node update(BoundWrite.Update update) {
        return new ModifyTable.Update(find(), relation.storedTable(), changes(update))
                .labelled(() -> "Update " + target);
    }

    private static ModifyTable.Changes changes(BoundWrite.Update update) {
        Term condition = update.where();
        return new ModifyTable.Changes(
                update.set().columns(), update.set().values(), condition == null ? null : condition.scalar());
    }

    private Node delete(BoundWrite.Delete delete) {
        Term condition = delete.where();
        return new ModifyTable.Delete(find(), relation.storedTable(), condition == null ? null : condition.scalar())
                .labelled(() -> "Delete from " + target);
    }

    private Node merge(BoundWrite.Merge merge) {
        boolean overriding = merge.notMatched().stream()
                .anyMatch(clause -> clause.action() instanceof BoundWrite.Insert insert && insert.overriding());
        return new MergeRows(
                        find(),
                        relation.storedTable(),
                        overriding,
                        merge.on().scalar(),
                        clauses(merge.matched()),
                        clauses(merge.notMatched()))
                .labelled(() -> "Merge into " + target);
    }

    private List<MergeRows.Clause> clauses(List<BoundWrite.When> bound) {
        List<MergeRows.Clause> clauses = new ArrayList<>();
        for (BoundWrite.When clause : bound) {
            MergeRows.Action action = null;
            if (clause.action() instanceof BoundWrite.Insert insert)
                action = new MergeRows.InsertRow(
                        fullRow(insert.columns(), insert.rows().get(0)).toArray(Scalar[]::new));
            else if (clause.action() instanceof BoundWrite.Update update)
                action = new MergeRows.UpdateRow(changes(update));
            else if (clause.action() != null) action = new MergeRows.DeleteRow();
            Term condition = clause.condition();
            clauses.add(new MergeRows.Clause(condition == null ? null : condition.scalar(), action));
        }
        return clauses;
    }

    private Node find() {
        return new JoinPlanner(planner, write.joins(), false).plan(Ordering.ANY).build();
    }
}
