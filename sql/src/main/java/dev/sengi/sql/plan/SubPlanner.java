package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.BoundQuery;
import dev.sengi.sql.bind.SubLink;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Extremes;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.RowSubquery;
import dev.sengi.sql.exec.SharedRows;
import dev.sengi.sql.exec.Subquery;
import dev.sengi.sql.exec.ValueList;
import dev.sengi.sql.exec.ValuesScan;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Makes the subplans of one statement's {@link SubLink}s. */
final class SubPlanner {
    private final Planner planner;
    /** By the numbers that their expressions show. */
    private final Map<Integer, Node> subqueries = new TreeMap<>();

    private final Set<SubLink> joined = new HashSet<>();
    private int number;

    SubPlanner(Planner planner) {
        this.planner = planner;
    }

    /** The values of the subquery of an {@code in}, which may not have been planned yet. */
    static ValueList valuesOf(Term in) {
        SubLink link = (SubLink) in.scalar();
        return (run, consumer) -> ((ValueList) link.subplan()).forEach(run, consumer);
    }

    /** Notes that a join does the link's work. */
    void markJoined(SubLink link) {
        joined.add(link);
    }

    /** Plans each before those inside it, which may become joins in it. */
    void planAll(List<SubLink> links) {
        number = 1;
        for (SubLink link : links) number += isNumbered(link) ? 1 : 0;
        for (int i = links.size() - 1; i >= 0; i--) {
            SubLink link = links.get(i);
            if (isNumbered(link)) number--;
            if (!joined.contains(link)) link.setSubplan(plan(link.form()));
        }
    }

    private static boolean isNumbered(SubLink link) {
        return !(link.form() instanceof SubLink.LongList);
    }

    private Scalar plan(SubLink.Form form) {
        if (form instanceof SubLink.Exists exists)
            return new Subquery.Exists(numbered(planner.queryForExistence(exists.query())), outerSlots(exists.query()));
        if (form instanceof SubLink.Single single)
            return new Subquery.Single(
                    numbered(planner.query(single.query())), outerSlots(single.query()), single.output());
        if (form instanceof SubLink.AllValues all)
            return new Subquery.AllValues(numbered(planner.query(all.query())), outerSlots(all.query()), all.output());
        if (form instanceof SubLink.InQuery in)
            return new Subquery.In(
                    numbered(planner.query(in.query())), outerSlots(in.query()), in.sought(), in.output());
        if (form instanceof SubLink.InRows in)
            return new RowSubquery.InRows(
                    numbered(planner.query(in.query())), outerSlots(in.query()), in.sought(), in.outputs());
        if (form instanceof SubLink.Compared compared) return compared(compared);
        return hashed(((SubLink.LongList) form).test());
    }

    private Scalar compared(SubLink.Compared form) {
        PlannedQuery query = planner.query(form.query());
        Node all = numbered(query);
        if (form.byExtremes())
            all = new Extremes(all, query.slot(), query.outputs().get(0).value().type());
        Node rows = new SharedRows(all, query.slot(), outerSlots(form.query())).scan(form.slot());
        return new RowSubquery.Quantified(rows, form.test(), form.all());
    }

    /** Adds the lines of each subquery, under the number that its expression shows. */
    void explain(List<String> lines) {
        subqueries.forEach((shown, root) -> {
            lines.add("Subquery " + shown);
            root.explain("  ", lines);
        });
    }

    private Node numbered(PlannedQuery query) {
        subqueries.put(number, query.root());
        return query.root();
    }

    private static int[] outerSlots(BoundQuery query) {
        return query.requires().stream().toArray();
    }

    /** Puts the items in a hash table once for each run, if they can be keys of one type. */
    private Scalar hashed(Term in) {
        Execution run = planner.run;
        Term value = in.operand(0);
        List<Term> items = in.operands().subList(1, in.operands().size());
        DataType type = value.type();
        for (Term item : items) {
            if (!(item.scalar() instanceof UntypedScalar)
                    && KeyValues.isInteger(type)
                    && !KeyValues.isInteger(item.type())) type = Scalars.comparisonType(type, item.type());
        }
        List<Scalar> keys = KeyValues.exact(items, type, run.timeZone());
        if (keys == null) return in.scalar();
        Scalar sought = type.equals(value.type()) ? value.scalar() : Scalars.cast(value.scalar(), type);
        int slot = run.newSlot();
        Node list = new ValuesScan(run, slot, keys.stream().map(List::of).toList());
        Scalar member = new Subquery.In(list, new int[0], sought, Leaves.column(slot, 0, type));
        return in.isCall("in") ? member : Scalars.call("not", member);
    }
}
