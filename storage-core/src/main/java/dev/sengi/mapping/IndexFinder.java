package dev.sengi.mapping;

import dev.sengi.declaration.Respelling;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** Finds the index that a handle means. */
public final class IndexFinder {
    private IndexFinder() {}

    public static IndexView primaryKey(TableView table) {
        return best(table, "primary key", index -> {
            UniqueKey key = index.constraint();
            return key != null && key.primary();
        });
    }

    public static IndexView named(TableView table, String name) {
        return best(table, "index named \"" + name + '"', index -> index.name().equals(name));
    }

    public static IndexView onColumns(TableView table, List<String> columns) {
        List<Expression> wanted = columns.stream()
                .map(Respelling.forTable(table)::column)
                .map(Expression::column)
                .toList();
        return best(table, "index over all rows that starts with " + columns, index -> {
            List<Expression> keys = keysOf(index);
            return index.definition().predicate() == null
                    && keys.size() >= wanted.size()
                    && keys.subList(0, wanted.size()).equals(wanted);
        });
    }

    static List<Expression> keysOf(IndexView index) {
        return index.definition().keys().stream().map(IndexKey::expression).toList();
    }

    private static IndexView best(TableView table, String what, Predicate<IndexView> fits) {
        IndexView best = table.indexes().stream()
                .filter(index -> index.options().isOrdered())
                .filter(fits)
                .min(Comparator.comparing((IndexView index) -> index.state() != IndexState.VALID)
                        .thenComparing(index -> index.definition().keys().size())
                        .thenComparing(index -> !index.definition().unique()))
                .orElseThrow(() -> new SengiException(
                        SqlState.UNDEFINED_OBJECT,
                        "table \"%s\" has no %s; its indexes are %s"
                                .formatted(
                                        table.name(),
                                        what,
                                        table.indexes().stream()
                                                .map(IndexView::name)
                                                .toList())));
        if (best.state() != IndexState.VALID) {
            throw Misuse.state("index \"" + best.name() + "\" is not valid; wait for its build to end, or rebuild it");
        }
        return best;
    }
}
