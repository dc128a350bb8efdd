package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.Names;
import dev.sengi.type.ReservedWords;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The set-returning functions that tools call in their queries of the system catalog. */
final class CatalogSets {
    private CatalogSets() {}

    static void declare(Functions functions) {
        functions
                .stable("pg_get_keywords")
                .generatesRows(
                        List.of(
                                new SetFunction.Output("word", DataType.TEXT),
                                new SetFunction.Output("catcode", SqlTypes.BYTE_CHAR.type()),
                                new SetFunction.Output("catdesc", DataType.TEXT)),
                        (none, context) -> Names.keywords().stream()
                                .map(CatalogSets::keyword)
                                .iterator());
        // No table is partitioned.
        functions
                .stable("pg_partition_ancestors", SqlTypes.REGCLASS)
                .generates(SqlTypes.REGCLASS, (table, context) -> Collections.emptyIterator());
        List<SqlType<?>> arrays = new ArrayList<>(List.of(SqlTypes.INT2VECTOR, SqlTypes.OIDVECTOR));
        for (SqlType<?> element : List.of(SqlTypes.SMALLINT, SqlTypes.INTEGER, SqlTypes.OID, SqlTypes.TEXT))
            arrays.add(element.arrayType());
        for (SqlType<?> array : arrays) {
            functions
                    .immutable("_pg_expandarray", array)
                    .generatesRows(
                            List.of(
                                    new SetFunction.Output("x", array.type().elementType()),
                                    new SetFunction.Output("n", DataType.INTEGER)),
                            (given, context) -> numbered((List<?>) given[0]));
        }
    }

    private static @Nullable Object[] keyword(String word) {
        if (ReservedWords.ALWAYS.contains(word)) return new Object[] {word, "R", "reserved"};
        return ReservedWords.FUNCTION_ONLY.contains(word)
                ? new Object[] {word, "T", "reserved (can be function or type name)"}
                : new Object[] {word, "C", "unreserved (cannot be function or type name)"};
    }

    private static Iterator<@Nullable Object[]> numbered(List<?> items) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Object item : items) rows.add(new Object[] {item, rows.size() + 1});
        return rows.iterator();
    }
}
