package dev.sengi.sql.catalog;

import dev.sengi.spi.ColumnStatistics;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableStatistics;
import dev.sengi.spi.TableView;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the system catalog shows of the planner's statistics. */
final class StatisticsCatalogs {
    private static final float UNKNOWN_ROWS = -1;
    /** As in PostgreSQL, a column with more distinct values than this share of the rows shows them as a negative share. */
    private static final double SHARE_THAT_GROWS = 0.1;

    private StatisticsCatalogs() {}

    static void declare(SystemRelations system) {
        system.view("pg_stats", """
                schemaname name, tablename name, attname name, inherited bool = f, null_frac float4, avg_width int4,
                n_distinct float4, most_common_vals text[], most_common_freqs float4[], histogram_bounds text[],
                correlation float4 = null, most_common_elems text[] = null, most_common_elem_freqs float4[] = null,
                elem_count_histogram float4[] = null""", (catalog, rows) -> {
            for (ClassEntry table : catalog.relations('r')) addColumns(catalog, table, rows);
        });
    }

    /** For {@code pg_class.reltuples}. An index is taken to have an entry for each row, unless it is partial. */
    static float rowsOf(CatalogSnapshot catalog, ClassEntry relation) {
        TableView table = relation.table();
        IndexView index = relation.index();
        if (table == null || (index != null && index.definition().predicate() != null)) return UNKNOWN_ROWS;
        TableStatistics statistics = catalog.session.analyzer().latest(table);
        return statistics == null ? UNKNOWN_ROWS : (float) statistics.rows();
    }

    private static void addColumns(CatalogSnapshot catalog, ClassEntry entry, SystemRelation.Rows rows) {
        TableView table = entry.table();
        TableStatistics statistics =
                table == null ? null : catalog.session.analyzer().latest(table);
        if (table == null || statistics == null || statistics.rows() == 0) return;
        for (int i = 0; i < table.columns().size(); i++) {
            ColumnStatistics column = statistics.column(table, i);
            if (column == null) continue;
            SqlType<Object> type = SqlTypes.of(table.columns().get(i).type()).erased();
            Function<Object, Object> text = value -> type.format(value, catalog.session.timeZone());
            double share = Math.min(1, column.distinct() / statistics.rows());
            rows.add(
                    entry.schema(),
                    entry.name(),
                    table.columns().get(i).name(),
                    (float) column.nullShare(),
                    column.averageBytes(),
                    (float) (share > SHARE_THAT_GROWS ? -share : column.distinct()),
                    arrayOf(column.commonValues(), text),
                    arrayOf(column.commonShares(), Double::floatValue),
                    arrayOf(column.bounds(), text));
        }
    }

    private static <T> @Nullable List<Object> arrayOf(List<T> values, Function<T, Object> shown) {
        return values.isEmpty() ? null : values.stream().map(shown).toList();
    }
}
