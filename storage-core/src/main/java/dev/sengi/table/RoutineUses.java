package dev.sengi.table;

import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.spi.ObjectKind;
import dev.sengi.type.SqlTypes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Finds where a table's writes run stored functions. */
final class RoutineUses {
    private RoutineUses() {}

    static List<Integer> triggersAmong(List<Entry> parts, int tableId) {
        List<Entry> triggers = new ArrayList<>();
        for (Entry entry : parts) {
            if (entry.kind() == ObjectKind.TRIGGER && entry.tableId() == tableId) triggers.add(entry);
        }
        if (triggers.isEmpty()) return List.of();
        return triggers.stream()
                .sorted(Comparator.comparing(Entry::name, SqlTypes.TEXT::compare))
                .map(Entry::id)
                .toList();
    }

    /** See {@link TableView#runsRoutines}. */
    static boolean anyReachedFrom(TableEntry first, List<Entry> itsParts, Entries catalog) {
        Set<Integer> seen = new HashSet<>(Set.of(first.id()));
        for (Deque<TableEntry> left = new ArrayDeque<>(List.of(first)); !left.isEmpty(); ) {
            TableEntry table = left.remove();
            if (!table.routineIds().isEmpty()) return true;
            for (Entry part : table.id() == first.id() ? itsParts : catalog.dependentsOf(table.id())) {
                if (part.kind() == ObjectKind.TRIGGER) return true;
                if (part instanceof ForeignKeyEntry key
                        && (acts(key.onDelete()) || acts(key.onUpdate()))
                        && seen.add(key.tableId())
                        && catalog.get(key.tableId()) instanceof TableEntry child) left.add(child);
            }
        }
        return false;
    }

    private static boolean acts(ForeignKey.Action action) {
        return action != ForeignKey.Action.NO_ACTION && action != ForeignKey.Action.RESTRICT;
    }

    /** The expression with the present names of the functions that it calls. */
    static Expression shown(Expression stored, Entries catalog) {
        return RoutineReferences.renamed(stored, id -> {
            Entry routine = catalog.get(id);
            return routine == null ? "lost_" + id : WrittenNames.write(catalog.shortName(routine));
        });
    }
}
