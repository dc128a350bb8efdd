package dev.sengi.sql.catalog;

import dev.sengi.expression.Functions;
import dev.sengi.expression.Volatility;
import dev.sengi.spi.IndexView;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.util.NamedOid;
import java.util.List;
import java.util.function.Function;

/** The functions that say how much of the disk a relation takes. */
final class RelationSizes {
    private static final long PAGE_BYTES = 8192;

    private RelationSizes() {}

    static void declare(Functions functions) {
        size(functions, "pg_relation_size", RelationSizes::pages);
        size(functions, "pg_table_size", RelationSizes::pages);
        size(functions, "pg_indexes_size", RelationSizes::indexPages);
        size(functions, "pg_total_relation_size", relation -> pages(relation) + indexPages(relation));
        for (SqlType<?> database : List.of(SqlTypes.NAME, SqlTypes.OID)) {
            functions
                    .declare("pg_database_size", Volatility.VOLATILE, database)
                    .computes(SqlTypes.BIGINT, (given, context) -> {
                        Privileges.requireDatabase(given[0]);
                        return PAGE_BYTES
                                * CatalogFunctions.catalogOf(context).relations().stream()
                                        .mapToLong(RelationSizes::pages)
                                        .sum();
                    });
        }
    }

    private static void size(Functions functions, String name, Function<ClassEntry, Long> pages) {
        functions.declare(name, Volatility.VOLATILE, SqlTypes.REGCLASS).computes(SqlTypes.BIGINT, (given, context) -> {
            ClassEntry relation = CatalogFunctions.catalogOf(context).relation(((NamedOid) given[0]).oid());
            return relation == null ? null : Long.valueOf(PAGE_BYTES * pages.apply(relation));
        });
    }

    static long pages(ClassEntry relation) {
        if (relation.index() != null) return relation.index().pageCount();
        return relation.table() == null ? 0 : relation.table().pageCount();
    }

    private static long indexPages(ClassEntry table) {
        return table.indexes().stream().mapToLong(IndexView::pageCount).sum();
    }
}
