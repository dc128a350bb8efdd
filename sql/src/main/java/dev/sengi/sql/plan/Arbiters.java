package dev.sengi.sql.plan;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Statement;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds the unique indexes that decide an {@code on conflict}. */
final class Arbiters {
    private Arbiters() {}

    static List<IndexView> of(Statement.OnConflict clause, Source target, Binder binder) {
        TableView table = requireNonNull(target.table());
        boolean any = clause.constraint() == null && clause.keys().isEmpty();
        List<IndexView> meant = any ? table.indexes() : targets(clause, target, binder);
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

    private static List<IndexView> targets(Statement.OnConflict clause, Source target, Binder binder) {
        TableView table = requireNonNull(target.table());
        String constraint = clause.constraint();
        if (constraint != null) return List.of(named(constraint, table));
        Set<Term> keys = new HashSet<>(binder.bindAll(clause.keys()));
        Expr where = clause.predicate();
        List<Term> conditions =
                where == null ? List.of() : binder.condition(where).conjuncts();
        List<IndexView> found = target.indexes().stream()
                .filter(index -> index.view().definition().unique() && keys.equals(new HashSet<>(index.keys())))
                .filter(index -> Implication.holds(conditions, index.predicate()))
                .map(Source.BoundIndex::view)
                .toList();
        if (found.isEmpty()) {
            throw new SengiException(
                    SqlState.INVALID_COLUMN_REFERENCE,
                    "there is no unique constraint or valid unique index matching the ON CONFLICT specification");
        }
        return found;
    }

    private static IndexView named(String name, TableView table) {
        for (IndexView index : table.indexes()) {
            if (index.constraint() != null && index.name().equals(name)) return index;
        }
        if (table.constraints().stream()
                .anyMatch(constraint -> constraint.name().equals(name))) {
            throw new SengiException(
                    SqlState.WRONG_OBJECT_TYPE, "constraint \"" + name + "\" in ON CONFLICT is not a unique key");
        }
        throw new SengiException(
                SqlState.UNDEFINED_OBJECT,
                "constraint \"" + name + "\" for table \"" + table.name() + "\" does not exist");
    }
}
