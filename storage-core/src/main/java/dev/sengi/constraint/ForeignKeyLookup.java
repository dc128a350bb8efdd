package dev.sengi.constraint;

import static java.util.Objects.requireNonNull;

import dev.sengi.access.TableReader;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.error.ForeignKeyViolationException;
import dev.sengi.error.SengiException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.KeyRange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.txn.Snapshot;
import dev.sengi.type.Casts;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StringType;
import dev.sengi.type.TypeCast;
import dev.sengi.type.Values;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A foreign key between two tables as they are now. Finds the rows at either end that have a given key. */
public final class ForeignKeyLookup {
    final int[] childColumns;

    private final TableReader reader;
    private final ForeignKeyEntry key;
    private final CompiledTable child;
    private final CompiledTable parent;
    private final int[] parentColumns;

    /**
     * For each column, the cast to the parent's type if the two are kinds of text that differ in what is equal, such as
     * {@code varchar} and {@code char(n)}. The parent's type then decides, and the child's index is of no use.
     */
    private final @Nullable TypeCast[] toParent;

    /** Whether a stored value equals that part of a key. */
    @FunctionalInterface
    interface ColumnEquality {
        boolean holds(int part, Object stored, Object sought);
    }

    /** The rows of a table whose columns equal a key. Other columns are left null. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Matches(
            CompiledTable table,
            Cursor candidates,
            int[] columns,
            @Nullable Object[] key,
            ColumnEquality equality) {
        @Nullable
        Object @Nullable [] next() {
            @Nullable Object[] row = candidates.next();
            while (row != null && !matches(row)) row = candidates.next();
            return row;
        }

        long rowId() {
            return candidates.rowId();
        }

        boolean matches(@Nullable Object[] row) {
            for (int i = 0; i < columns.length; i++) {
                Object value = row[columns[i]];
                if (value == null || !equality.holds(i, value, requireNonNull(key[i]))) return false;
            }
            return true;
        }
    }

    public ForeignKeyLookup(TableReader reader, ForeignKeyEntry key, CompiledTable child, CompiledTable parent) {
        this.reader = reader;
        this.key = key;
        this.child = child;
        this.parent = parent;
        this.childColumns = child.layout().positionsOf(key.columns());
        this.parentColumns = parent.layout().positionsOf(key.parentColumns());
        toParent = new TypeCast[childColumns.length];
        for (int i = 0; i < toParent.length; i++) {
            SqlType<?> from = child.layout().typeAt(childColumns[i]);
            SqlType<?> to = parent.layout().typeAt(parentColumns[i]);
            if (from instanceof StringType && !to.sharesOperatorsWith(from)) toParent[i] = Casts.between(from, to);
        }
    }

    /** Whether a child's row, with the key in those columns, is not excused by its nulls. */
    public static boolean needsCheck(ForeignKeyEntry key, @Nullable Object[] row, int[] columns) {
        int nulls = 0;
        for (int column : columns) nulls += row[column] == null ? 1 : 0;
        return nulls == 0 || (nulls < columns.length && key.matchFull());
    }

    /** Reports each child that the snapshot sees without a parent. Takes no row locks. */
    public void forEachOrphan(Snapshot snapshot, ZoneId zone, Consumer<ForeignKeyViolationException> report) {
        Cursor children = reader.scan(child, snapshot, asSet(childColumns));
        for (@Nullable Object[] row = children.next(); row != null; row = children.next()) {
            @Nullable Object[] values = pick(row, childColumns);
            if (!needsCheck(key, row, childColumns)) continue;
            if (Arrays.asList(values).contains(null)) report.accept(Violations.partlyNull(child, key, values));
            else if (parentsOf(values, snapshot).next() == null)
                report.accept(Violations.missingParent(child, parent, key, values, zone));
        }
    }

    @Nullable
    Object[] childKeyAt(long rowId) {
        return child.loadLargeValues(pick(child.readStored(rowId), childColumns));
    }

    @Nullable
    Object[] parentKeyAt(long rowId) {
        return parent.loadLargeValues(pick(parent.readStored(rowId), parentColumns));
    }

    @Nullable
    Object[] asChildKey(@Nullable Object[] parentKey) {
        for (int i = 0; i < parentKey.length; i++) {
            Object value = parentKey[i];
            if (value != null)
                parentKey[i] = Values.convert(
                        value, child.columns().get(childColumns[i]).type());
        }
        return parentKey;
    }

    Matches parentsOf(@Nullable Object[] values, Snapshot snapshot) {
        @Nullable Object[] sought = values.clone();
        for (int i = 0; i < sought.length; i++) sought[i] = inParentType(i, requireNonNull(values[i]));
        return new Matches(
                parent,
                candidates(parent, parentColumns, sought, snapshot),
                parentColumns,
                sought,
                this::equalAsParent);
    }

    Matches childrenOf(@Nullable Object[] values, Snapshot snapshot) {
        @Nullable Object[] indexed = values.clone();
        for (int i = 0; i < indexed.length; i++) {
            if (toParent[i] != null) indexed[i] = null;
        }
        return new Matches(
                child, candidates(child, childColumns, indexed, snapshot), childColumns, values, this::childHas);
    }

    private boolean childHas(int part, Object stored, Object sought) {
        if (toParent[part] != null) return equalAsParent(part, inParentType(part, stored), sought);
        return child.layout().typeAt(childColumns[part]).erased().compare(stored, sought) == 0;
    }

    private boolean equalAsParent(int part, Object stored, Object sought) {
        return parent.layout().typeAt(parentColumns[part]).erased().compare(stored, sought) == 0;
    }

    private Object inParentType(int part, Object value) {
        TypeCast cast = toParent[part];
        return cast == null ? value : cast.apply(value, ZoneOffset.UTC);
    }

    /** Through the index whose leading keys cover most of the columns, or else the whole table. A null narrows nothing. */
    private Cursor candidates(CompiledTable table, int[] columns, @Nullable Object[] values, Snapshot snapshot) {
        CompiledIndex best = null;
        List<Object> bestKeys = List.of();
        for (CompiledIndex index : table.maintained()) {
            if (index.state() != IndexState.VALID || index.definition().predicate() != null) continue;
            if (index.options().method() == IndexOptions.Method.GIN) continue;
            List<Object> keys = leadingKeys(table, index, columns, values);
            if (keys.size() > bestKeys.size()) {
                best = index;
                bestKeys = keys;
            }
        }
        BitSet wanted = asSet(columns);
        return best == null
                ? reader.scan(table, snapshot, wanted)
                : reader.scan(table, snapshot, wanted, best, KeyRange.equalTo(bestKeys.toArray()), false);
    }

    private static List<Object> leadingKeys(
            CompiledTable table, CompiledIndex index, int[] columns, @Nullable Object[] values) {
        List<Object> keys = new ArrayList<>();
        for (int position = 0; position < index.keyCount() && keys.size() == position; position++) {
            for (int i = 0; i < columns.length && keys.size() == position; i++) {
                Object value = values[i] != null && columns[i] == index.columnAt(position)
                        ? asKey(
                                requireNonNull(values[i]),
                                table.columns().get(columns[i]).type())
                        : null;
                if (value != null) keys.add(value);
            }
        }
        return keys;
    }

    /** The value as an index on that type would hold it; null if the type cannot hold it. */
    private static @Nullable Object asKey(Object value, DataType type) {
        Class<?> wanted = type.kind().valueClass();
        if (wanted == value.getClass() || (isInteger(wanted) && isInteger(value.getClass()))) return value;
        try {
            return Values.convert(value, SqlTypes.unlimited(type));
        } catch (SengiException outOfRange) {
            return null;
        }
    }

    private static boolean isInteger(Class<?> type) {
        return type == Long.class || type == Integer.class || type == Short.class;
    }

    static @Nullable Object[] pick(@Nullable Object[] row, int[] columns) {
        @Nullable Object[] values = new Object[columns.length];
        for (int i = 0; i < columns.length; i++) values[i] = row[columns[i]];
        return values;
    }

    private static BitSet asSet(int[] columns) {
        BitSet set = new BitSet();
        for (int column : columns) set.set(column);
        return set;
    }
}
