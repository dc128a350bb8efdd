package dev.sengi.sql.plan;

import dev.sengi.sql.bind.CommonTable;
import dev.sengi.sql.exec.Append;
import dev.sengi.sql.exec.Node;
import dev.sengi.sql.exec.SharedRows;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Plans the queries and writes of {@code with} whose rows are shared, each once. */
final class CommonTablePlanner {
    private record Planned(PlannedQuery query, SharedRows rows) {}

    private final Planner planner;
    private final Map<CommonTable, Planned> planned = new LinkedHashMap<>();

    CommonTablePlanner(Planner planner) {
        this.planner = planner;
    }

    SourcePlanner.Scan scan(CommonTable table, int slot) {
        Planned shared = plan(table);
        return new SourcePlanner.Scan(
                shared.rows.scan(slot).labelled(() -> "Scan of " + table.name()), shared.query.rows());
    }

    /** Has the writes run to their ends after the statement itself, the last first, as PostgreSQL does. */
    PlannedQuery thenFinish(PlannedQuery main, List<CommonTable> writes) {
        if (writes.isEmpty()) return main;
        List<Node> steps = new ArrayList<>(List.of(main.root()));
        for (CommonTable write : writes) steps.add(1, plan(write).rows.finisher());
        return new PlannedQuery(
                new Append(planner.run, steps), main.slot(), main.outputs(), main.padded(), main.rows());
    }

    private Planned plan(CommonTable table) {
        Planned known = planned.get(table);
        if (known == null) {
            PlannedQuery query = planner.statement(table.statement());
            known = new Planned(
                    query,
                    new SharedRows(
                            query.root(),
                            query.slot(),
                            table.requires().stream().toArray()));
            planned.put(table, known);
        }
        return known;
    }

    void explain(List<String> lines) {
        planned.forEach((table, each) -> {
            lines.add("With " + table.name());
            each.query.root().explain("  ", lines);
        });
    }
}
