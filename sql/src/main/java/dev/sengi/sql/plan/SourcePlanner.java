package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.sql.bind.JoinGroup;
import dev.sengi.sql.bind.SetCalls;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.SourceRelation;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.catalog.SystemTable;
import dev.sengi.sql.exec.Append;
import dev.sengi.sql.exec.Distinct;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.FullJoin;
import dev.sengi.sql.exec.KeyMaker;
import dev.sengi.sql.exec.ListScan;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.Project;
import dev.sengi.sql.exec.RecursiveUnion;
import dev.sengi.sql.exec.SetComparison;
import dev.sengi.sql.exec.StoredTable;
import dev.sengi.sql.exec.ValuesScan;
import dev.sengi.sql.syntax.Select.SetOperator;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Plans the sources whose rows are computed, and not read from a table. */
final class SourcePlanner {
    /** A node that gives all of a source's rows, a guess at how many, and what computing them costs, if that is known. */
    record Scan(Node node, double rows, double cost) {
        Scan(Node node, double rows) {
            this(node, rows, 0);
        }
    }

    private static final int GUESSED_CATALOG_ROWS = 100;
    private static final int GUESSED_FUNCTION_ROWS = 1000;
    private static final int FEW_FUNCTION_ROWS = 10;
    private static final int GUESSED_ROWS_OF_ROUND = 10;
    private static final int GUESSED_ROUNDS = 10;

    private final Planner planner;
    private final Execution run;
    private final Source source;

    SourcePlanner(Planner planner, Source source) {
        this.planner = planner;
        this.source = source;
        run = planner.run;
    }

    Scan plan() {
        SourceRelation relation = source.relation;
        if (relation instanceof SourceRelation.Derived derived) {
            PlannedQuery query = planner.queryFor(derived.query(), source.wanted());
            return new Scan(
                    query.root(),
                    query.rows(),
                    query.cost() + (source.requires().isEmpty() ? query.setupCost() : 0));
        }
        if (relation instanceof SourceRelation.FunctionRows calls) return functions(calls);
        if (relation instanceof SourceRelation.Combined combined) return combined(combined);
        if (relation instanceof SourceRelation.FullyJoined join) return fullJoin(join);
        if (relation instanceof SourceRelation.Common common)
            return planner.commonTables.scan(common.table(), source.slot);
        if (relation instanceof SourceRelation.WorkTable work) {
            Node scan = new RecursiveUnion.WorkTableScan(run, source.slot, work.workSlot());
            return new Scan(scan.labelled(() -> "Last round of " + source), GUESSED_ROWS_OF_ROUND);
        }
        if (relation instanceof SourceRelation.ValuesList values) {
            Node scan = new ValuesScan(
                    run, source.slot, values.rows().stream().map(Term::scalars).toList());
            return new Scan(scan.labelled(() -> "Values"), values.rows().size());
        }
        SystemTable table = ((SourceRelation.Catalog) relation).table();
        Node scan = new ListScan(run, source.slot, () -> table.rows(run.catalog()));
        return new Scan(scan.labelled(() -> "Catalog scan of " + table.name()), GUESSED_CATALOG_ROWS);
    }

    private Scan functions(SourceRelation.FunctionRows rows) {
        List<SetCalls.Entry> calls = rows.calls().entries;
        boolean numbered = rows.ordinalitySlot() != SourceRelation.FunctionRows.UNNUMBERED;
        Node node = SetCallPlanner.scan(run, calls, numbered ? rows.ordinalitySlot() : StoredTable.NO_SLOT);
        if (calls.get(0).slot() != source.slot) node = new Project(node, source.slot, Term.scalars(rows.columns()));
        return new Scan(node, planner.estimates ? rowsOf(calls.get(0).term()) : GUESSED_FUNCTION_ROWS);
    }

    /** Few unless known, so that the items of a short array are looked up and no table is hashed for them. */
    private static double rowsOf(Term call) {
        List<Term> bounds = call.operands();
        if (call.name().equals("generate_series")
                && bounds.size() == 2
                && bounds.stream().allMatch(bound -> Scalars.isConstant(bound.scalar()))
                && Implication.valueOf(bounds.get(0).scalar()) instanceof Number first
                && Implication.valueOf(bounds.get(1).scalar()) instanceof Number last)
            return (double) (last.longValue() - first.longValue() + 1);
        return FEW_FUNCTION_ROWS;
    }

    private Scan combined(SourceRelation.Combined combined) {
        int slot = source.slot;
        List<Node> nodes = new ArrayList<>();
        double rows = 0;
        for (SourceRelation.Branch branch : combined.branches()) {
            PlannedQuery query = planner.query(branch.query());
            nodes.add(new Project(query.root(), slot, branch.columns()));
            rows += query.rows();
        }
        SetOperator operator = combined.operator();
        List<Scalar> columns = combined.branches().get(0).columns();
        String all = combined.all() ? " all" : "";
        if (combined.workSlot() != SourceRelation.Combined.NOT_RECURSIVE) {
            Node recursive = nodes.remove(nodes.size() - 1);
            Node union = new RecursiveUnion(
                    new Append(run, nodes), recursive, slot, combined.workSlot(), combined.all() ? null : columns);
            return new Scan(union.labelled(() -> "Recursive union" + all), rows * GUESSED_ROUNDS);
        }
        if (operator == SetOperator.UNION) {
            Node both = new Append(run, nodes);
            return new Scan(
                    (combined.all() ? both : new Distinct(both, slot, columns)).labelled(() -> "Union" + all), rows);
        }
        boolean intersect = operator == SetOperator.INTERSECT;
        Node node = new SetComparison(nodes.get(0), nodes.get(1), slot, columns, intersect, combined.all());
        return new Scan(node.labelled(() -> (intersect ? "Intersect" : "Except") + all), rows);
    }

    private Scan fullJoin(SourceRelation.FullyJoined join) {
        BitSet rightSlots = join.right().slots();
        JoinKeys keys = JoinKeys.of(join.conditions(), rightSlots);
        AccessPath left = side(join.left());
        AccessPath right = side(join.right());
        Node node = new FullJoin(
                new FullJoin.Side(
                        left.build(), join.left().slots().stream().toArray(), KeyMaker.of(run, keys.leftKeys())),
                new FullJoin.Side(right.build(), rightSlots.stream().toArray(), KeyMaker.of(run, keys.rightKeys())),
                keys.residual(run),
                source.slot);
        return new Scan(
                node.labelled(() -> "Full join: " + Term.join(join.conditions(), " and ")), left.rows() + right.rows());
    }

    private AccessPath side(JoinGroup group) {
        return new JoinPlanner(planner, group, !source.requires().isEmpty()).plan(Ordering.ANY);
    }
}
