package dev.sengi.sql.catalog;

import dev.sengi.expression.Signature;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** {@code pg_operator}: the operators that have signatures, and the comparisons of each type that has an order. */
final class OperatorCatalog {
    private static final long FIRST_OID = 10_000;
    private static final List<String> COMPARISONS = List.of("=", "<>", "<", "<=", ">", ">=");

    private record OperatorEntry(String name, long left, long right, long result) {}

    private OperatorCatalog() {}

    static void declare(SystemRelations system) {
        system.table(2617, "pg_operator", """
                oid oid, oprname name, oprnamespace oid = 11, oprowner oid = 10, oprkind char, oprcanmerge bool = f,
                oprcanhash bool = f, oprleft oid, oprright oid, oprresult oid, oprcom oid = 0, oprnegate oid = 0,
                oprcode regproc = 0, oprrest regproc = 0, oprjoin regproc = 0""", (catalog, rows) -> {
            long oid = FIRST_OID;
            for (OperatorEntry each : all())
                rows.add(oid++, each.name, each.left == Oids.NONE ? "l" : "b", each.left, each.right, each.result);
        });
    }

    private static List<OperatorEntry> all() {
        Set<OperatorEntry> all = new HashSet<>();
        for (SqlType<?> type : SqlTypes.all()) {
            if (!type.isOrdered() || !type.operandType().equals(type)) continue;
            for (String name : COMPARISONS)
                all.add(new OperatorEntry(name, type.oid(), type.oid(), SqlTypes.BOOLEAN.oid()));
        }
        for (Signature each : CatalogFunctions.ALL.signatures()) {
            List<DeclaredType> operands = each.parameters();
            if (!each.name().matches("[^\\w ]+")
                    || operands.size() > 2
                    || each.implementation() instanceof Signature.Refusal) continue;
            all.add(new OperatorEntry(
                    each.name(),
                    operands.size() == 1 ? Oids.NONE : TypeEntry.oidOf(operands.get(0)),
                    TypeEntry.oidOf(operands.get(operands.size() - 1)),
                    TypeEntry.oidOf(each.result())));
        }
        return all.stream()
                .sorted(Comparator.comparing(OperatorEntry::toString))
                .toList();
    }
}
