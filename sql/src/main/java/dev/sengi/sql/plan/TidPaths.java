package dev.sengi.sql.plan;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Restriction;
import dev.sengi.sql.bind.Source;
import dev.sengi.sql.exec.Execution;
import dev.sengi.sql.exec.SystemColumn;
import dev.sengi.sql.exec.TidScan;
import dev.sengi.sql.exec.ValueList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the conditions that name rows by their {@code ctid}. */
final class TidPaths {
    private TidPaths() {}

    /** Null if no restriction does. The path may give rows that fail the others. */
    static @Nullable AccessPath find(Execution run, RelationInfo relation, List<Restriction> restrictions) {
        if (!relation.source.showsVersions()) return null;
        Object ctid = new Source.SystemColumnId(relation.source, SystemColumn.CTID);
        for (Restriction test : restrictions) {
            ValueList addresses = test.subject().name().equals(ctid) ? addressesOf(test) : null;
            if (addresses == null) continue;
            int rows = test.values().size();
            return new AccessPath(
                    rows,
                    0,
                    rows,
                    false,
                    () -> new TidScan(run, relation.storedTable(), addresses)
                            .labelled(() -> "Rows by address of " + relation.source));
        }
        return null;
    }

    private static @Nullable ValueList addressesOf(Restriction test) {
        if (test.is(Restriction.IN_SUBQUERY)) return SubPlanner.valuesOf(test.condition());
        if (test.is(Restriction.ANY_OF_ARRAY)) {
            Scalar array = KeyValues.exactElements(test.value(), DataType.TID);
            return array == null ? null : ValueList.elementsOf(array);
        }
        List<Scalar> items = test.is("=") || test.is("in") ? KeyValues.exact(test.values(), DataType.TID) : null;
        return items == null ? null : ValueList.of(items);
    }
}
