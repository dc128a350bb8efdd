package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.TableView;
import dev.sengi.sql.exec.Leaves;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A query's {@code group by} keys and aggregates. */
public final class Grouping {
    public final Aggregates aggregates;
    public final List<Term> keys;

    /** A volatile key is computed once for each row, into {@link #keySlot}, and stands for itself wherever it is written again. */
    public final Map<Term, Term> volatileKeys = new LinkedHashMap<>();

    public final int keySlot;

    private final Scope scope;
    private final Set<Term> keySet;

    Grouping(Scope scope, Aggregates aggregates, List<Term> keys, int keySlot) {
        this.scope = scope;
        this.aggregates = aggregates;
        this.keys = keys;
        this.keySlot = keySlot;
        keySet = new HashSet<>(keys);
        for (Term key : keys) {
            if (key.scalar().isVolatile())
                volatileKeys.putIfAbsent(key, key.with(Leaves.column(keySlot, volatileKeys.size(), key.type())));
        }
        aggregates.directArguments.forEach(this::check);
    }

    /** The term as it is computed for a group; 42803 unless it has one value there. */
    Term grouped(Term term) {
        check(term);
        return volatileKeys.isEmpty() ? term : term.replace(volatileKeys);
    }

    private void check(Term term) {
        if (term.kind() == Term.Kind.AGGREGATE || keySet.contains(term)) return;
        Source source = null;
        if (term.name() instanceof Source.ColumnId column) source = column.source();
        else if (term.name() instanceof Source.SystemColumnId column) source = column.source();
        if (source != null && scope.isReadBy(term) && !hasKeyGrouped(source)) {
            throw new SengiException(
                    SqlState.GROUPING_ERROR,
                    "column \"" + term.name() + "\" must appear in the GROUP BY clause or be used in an aggregate");
        }
        for (Term operand : term.operands()) check(operand);
    }

    /** Grouping by a primary key fixes the table's other columns too. */
    private boolean hasKeyGrouped(Source source) {
        TableView table = source.table();
        return table != null
                && table.constraints().stream()
                        .anyMatch(view -> view.definition() instanceof UniqueKey key
                                && key.primary()
                                && key.deferral() == Deferral.NOT_DEFERRABLE
                                && key.columns().stream().map(source::column).allMatch(keySet::contains));
    }
}
