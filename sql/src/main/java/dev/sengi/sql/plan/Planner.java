package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.BoundExplain;
import dev.sengi.sql.bind.BoundQuery;
import dev.sengi.sql.bind.BoundSelect;
import dev.sengi.sql.bind.BoundStatement;
import dev.sengi.sql.bind.BoundWrite;
import dev.sengi.sql.bind.Field;
import dev.sengi.sql.bind.SeriesCalls;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.bind.SubLink;
import dev.sengi.sql.bind.Term;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.SeriesScan;
import dev.sengi.sql.exec.ValuesScan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Plans one statement, by handing each of its parts to the planner for that kind. */
final class Planner {
    final Execution run;
    private final Map<Source, RelationInfo> relations = new HashMap<>();
    private final SubPlanner subplans = new SubPlanner(this);

    Planner(Execution run) {
        this.run = run;
    }

    /** The statement's subqueries are planned first, since an index may be searched for their values. */
    PlannedQuery plan(BoundStatement statement, List<SubLink> subLinks) {
        for (SubLink link : subLinks) link.setSubplan(subplans.plan(link.form()));
        return statement(statement);
    }

    private PlannedQuery statement(BoundStatement statement) {
        if (statement instanceof BoundQuery query) return query(query);
        if (statement instanceof BoundWrite write) return new WritePlanner(this, write).plan();
        return explain(statement(((BoundExplain) statement).statement()).root());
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

    Node seriesScan(SeriesCalls series) {
        return new SeriesScan(run, series.slot, series.resolved())
                .labelled(() -> "Series " + Term.join(series.calls(), ", "));
    }

    private PlannedQuery explain(Node root) {
        List<String> lines = new ArrayList<>();
        root.explain("", lines);
        subplans.explain(lines);
        int slot = run.newSlot();
        List<List<Scalar>> rows = lines.stream()
                .map(line -> List.of(Scalars.constant(DataType.TEXT, line)))
                .toList();
        List<Field> column = List.of(new Field("QUERY PLAN", Term.constant(DataType.TEXT, null)));
        return new PlannedQuery(new ValuesScan(run, slot, rows), slot, column, false, lines.size());
    }
}
