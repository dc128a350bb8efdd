package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.bind.BoundWrite;
import dev.sengi.sql.bind.Term;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the unique indexes that decide an {@code on conflict}. */
final class Arbiters {
    private Arbiters() {}

    static List<IndexView> of(BoundWrite.OnConflict clause, RelationInfo target) {
        TableView table = requireNonNull(target.source.table());
        boolean any = clause.constraint() == null && clause.keys().isEmpty();
        List<IndexView> meant = any ? table.indexes() : targets(clause, target);
        // An index that is being built, or rebuilt beside its twin, refuses duplicates already, and so must be heard.
        return table.indexes().stream()
                .filter(index -> index.state() == IndexState.VALID || index.state() == IndexState.READY)
                .filter(index ->
                        index.definition().unique() && meant.stream().anyMatch(other -> isSameOrTwin(index, other)))
                .toList();
    }

    private static boolean isSameOrTwin(IndexView index, IndexView meant) {
        if (index.id() == meant.id()) return true;
        return index.constraint() == null
                && index.definition().named("").equals(meant.definition().named(""));
    }

    private static List<IndexView> targets(BoundWrite.OnConflict clause, RelationInfo target) {
        TableView table = requireNonNull(target.source.table());
        String constraint = clause.constraint();
        if (constraint != null) {
            return table.indexes().stream()
                    .filter(index -> index.constraint() != null && index.name().equals(constraint))
                    .toList();
        }
        Set<Term> keys = new HashSet<>(clause.keys());

        List<IndexView> found = target.indexes().stream()
                .filter(index -> index.view().definition().unique() && keys.equals(new HashSet<>(index.keys())))
                .filter(index -> Implication.holds(clause.conditions(), index.predicate()))
                .map(RelationInfo.IndexInfo::view)
                .toList();
        if (found.isEmpty()) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "there is no unique constraint or valid unique index matching the ON CONFLICT specification");
        }
        return found;
    }
}
