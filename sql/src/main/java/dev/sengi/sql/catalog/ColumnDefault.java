package dev.sengi.sql.catalog;

import dev.sengi.expression.SequenceReferences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A column's default, or the expression that generates it, as {@code pg_attrdef} has it. */
record ColumnDefault(long oid, ClassEntry table, int number, Column column) {
    static List<ColumnDefault> all(CatalogSnapshot catalog) {
        List<ColumnDefault> all = new ArrayList<>();
        for (ClassEntry table : catalog.relations('r')) {
            table.columns().forEach((number, column) -> {
                if (exists(table, column))
                    all.add(new ColumnDefault(Oids.FIRST_DEFAULT + all.size(), table, number, column));
            });
        }
        return all;
    }

    static boolean exists(ClassEntry relation, Column column) {
        boolean plainNull = column.defaultValue() instanceof Expression.Literal literal && literal.text() == null;
        return relation.isStoredTable()
                && (column.identity() == Column.Identity.SERIAL || (column.defaultValue() != null && !plainNull));
    }

    /** Null if the column has none. */
    static @Nullable String text(CatalogSnapshot catalog, ClassEntry table, Column column, boolean pretty) {
        if (!exists(table, column)) return null;
        Expression value = column.generation() != null ? column.generation() : column.defaultValue();
        if (value == null) {
            ClassEntry sequence = catalog.relation(Oids.of(table.sequenceOf(column)));
            if (sequence == null) return null;
            value = Expression.call("nextval", new Expression.Literal(null, sequence.writtenName()));
        }
        return new Deparser(catalog, table, pretty).assigned(SequenceReferences.qualified(value), column.type());
    }

    /** The oids of the sequences that it draws from. */
    Set<Long> sequences(CatalogSnapshot catalog) {
        Set<Long> oids = new LinkedHashSet<>();
        if (column.identity() == Column.Identity.SERIAL) oids.add(Oids.of(table.sequenceOf(column)));
        if (column.defaultValue() != null) {
            SequenceReferences.toIds(SequenceReferences.qualified(column.defaultValue()), name -> {
                ClassEntry sequence = catalog.relation(WrittenNames.relation(name));
                if (sequence != null) oids.add(sequence.oid());
                return 0;
            });
        }
        return oids;
    }
}
