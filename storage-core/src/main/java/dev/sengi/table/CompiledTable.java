package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.guard.CallGuard;
import dev.sengi.heap.Heap;
import dev.sengi.heap.LargeValues;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.TableView;
import dev.sengi.type.LargeValue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A table's definition at one moment, compiled, with its heap and indexes. Immutable. */
public final class CompiledTable implements TableView {
    private final Heap heap;
    private final RowLayout layout;
    private final List<CompiledIndex> maintained;
    /** From this table to its parents, and from its children to it. */
    private final List<ForeignKeyEntry> outbound;

    private final List<ForeignKeyEntry> inbound;
    private final BitSet indexedColumns = new BitSet();
    private final BitSet keyColumns = new BitSet();

    private final RowRules rules;
    private final List<Integer> triggerIds;
    private final boolean hasTriggers;
    private final boolean runsRoutines;

    private final TableEntry entry;
    private final SchemaEntry schema;
    private final String qualifiedName;
    private final List<Column> columns;
    private final Map<String, Integer> positions = new HashMap<>();
    private final List<CompiledIndex> indexes;
    private final List<IndexView> indexViews;
    private final List<ConstraintView> constraints;
    private final Heap.TupleReader<@Nullable Object[]> wholeRows;
    private final Heap.TupleReader<@Nullable Object[]> inspectedValues;

    CompiledTable(TableEntry entry, Entries catalog, Relations relations) {
        this.entry = entry;
        this.schema = requireNonNull(catalog.schemaOf(entry));
        this.qualifiedName = SchemaNames.qualify(schema.name(), entry.name());
        this.heap = relations.heap(entry.fileId());
        this.layout = new RowLayout(entry);
        this.wholeRows = layout.reader(null);
        List<Column> shown = new ArrayList<>();
        for (TableEntry.StoredColumn stored : entry.liveColumns()) shown.add(shown(stored, catalog));
        this.columns = List.copyOf(shown);
        for (Column column : columns) positions.put(column.name(), positions.size());
        this.rules = new RowRules(schema.name(), entry, columns, relations.sequences, catalog::get);

        List<Entry> parts = catalog.dependentsOf(entry.id());
        this.triggerIds = RoutineUses.triggersAmong(parts, entry.id());
        this.hasTriggers = !triggerIds.isEmpty();
        this.runsRoutines = RoutineUses.anyReachedFrom(entry, parts, catalog);
        List<CompiledIndex> allIndexes = new ArrayList<>();
        List<ForeignKeyEntry> toParents = new ArrayList<>();
        List<ForeignKeyEntry> fromChildren = new ArrayList<>();
        for (Entry part : parts) {
            if (part instanceof ForeignKeyEntry key) {
                if (key.tableId() == entry.id()) toParents.add(key);
                if (key.parentId() == entry.id()) fromChildren.add(key);
            }
            if (part instanceof IndexEntry index) {
                IndexEntry.Key key =
                        catalog.get(index.twinOf()) instanceof IndexEntry original ? original.key() : index.key();
                allIndexes.add(new CompiledIndex(index, key, relations.indexFile(index.fileId()), columns, positions));
            }
        }
        this.indexes = List.copyOf(allIndexes);
        this.indexViews = List.copyOf(allIndexes);
        this.maintained = maintainedOf(indexes);
        this.outbound = List.copyOf(toParents);
        this.inbound = List.copyOf(fromChildren);
        this.constraints = describeConstraints(entry, indexes, outbound, catalog);
        for (CompiledIndex index : indexes) {
            if (index.state() == IndexState.GOING) continue;
            indexedColumns.or(index.usedColumns());
            for (int i = 0; index.isPlainUnique() && i < index.keyCount(); i++) keyColumns.set(index.columnAt(i));
        }
        rules.inspectedColumns.or(indexedColumns);
        BitSet inspected = (BitSet) rules.inspectedColumns.clone();
        for (ForeignKeyEntry key : outbound) {
            for (int position : layout.positionsOf(key.columns())) inspected.set(position);
        }
        this.inspectedValues = reader(inspected);
    }

    /** Twins go in the order of their files, which their exchange does not alter: two orders would deadlock. */
    private static List<CompiledIndex> maintainedOf(List<CompiledIndex> indexes) {
        Map<Long, CompiledIndex> inOrder = new TreeMap<>();
        for (CompiledIndex index : indexes) {
            long original =
                    index.entry().twinOf() == 0 ? index.id() : index.entry().twinOf();
            if (index.isMaintained()) inOrder.put(original << 32 | index.fileId(), index);
        }
        return List.copyOf(inOrder.values());
    }

    /** A column as it would be written: with its sequence's start, and with names for the sequences of its default. */
    private static Column shown(TableEntry.StoredColumn stored, Entries catalog) {
        Column column = stored.column();
        if (catalog.get(stored.sequenceId()) instanceof SequenceEntry sequence)
            return new Column(
                    column.name(),
                    column.type(),
                    column.nullable(),
                    null,
                    column.identity(),
                    sequence.options().start());
        if (column.defaultValue() == null) return column;
        return column.withDefault(SequenceReferences.toNames(RoutineUses.shown(column.defaultValue(), catalog), id -> {
            Entry sequence = catalog.get(id);
            return sequence == null ? "lost_" + id : WrittenNames.write(catalog.shortName(sequence));
        }));
    }

    private static List<ConstraintView> describeConstraints(
            TableEntry table, List<CompiledIndex> indexes, List<ForeignKeyEntry> outbound, Entries catalog) {
        List<ConstraintView> views = new ArrayList<>();
        for (TableEntry.StoredCheck check : table.checks())
            views.add(new ConstraintView(
                    check.id(),
                    check.name(),
                    new Check(check.name(), RoutineUses.shown(check.condition(), catalog)),
                    0,
                    ConstraintOptions.DEFAULTS.withValid(check.valid())));
        for (CompiledIndex index : indexes) {
            IndexEntry.Key key = index.entry().key();
            if (key != null)
                views.add(new ConstraintView(
                        key.constraintId(),
                        index.name(),
                        requireNonNull(index.constraint()),
                        index.id(),
                        ConstraintOptions.DEFAULTS));
        }
        for (ForeignKeyEntry key : outbound) {
            TableEntry parent = (TableEntry) requireNonNull(catalog.get(key.parentId()));
            ForeignKey definition = new ForeignKey(
                    key.name(),
                    table.namesOf(key.columns()),
                    catalog.shortName(parent),
                    parent.namesOf(key.parentColumns()),
                    key.onDelete(),
                    key.onUpdate(),
                    key.deferral());
            ConstraintOptions options =
                    new ConstraintOptions(key.valid(), key.matchFull(), table.namesOf(key.setOnDelete()));
            views.add(new ConstraintView(key.id(), key.name(), definition, key.parentIndexId(), options));
        }
        views.sort(Comparator.comparingInt(ConstraintView::id));
        return List.copyOf(views);
    }

    public Heap.TupleReader<@Nullable Object[]> reader(@Nullable BitSet wanted) {
        return wanted == null || wanted.nextClearBit(0) >= columns.size() ? wholeRows : layout.reader(wanted);
    }

    /** One version, with its large values left as {@link LargeValue}s. */
    public @Nullable Object[] readStored(long rowId) {
        return heap.read(rowId, wholeRows);
    }

    /** The columns of one version that checks, indexes and foreign keys read, as they are stored. */
    public @Nullable Object[] readInspected(long rowId) {
        return heap.read(rowId, inspectedValues);
    }

    /** Some columns of one version, each whole. The others may be left null. */
    public @Nullable Object[] read(long rowId, BitSet wanted) {
        return loadLargeValues(heap.read(rowId, reader(wanted)));
    }

    /** Replaces each {@link LargeValue} in the row with its value. */
    public @Nullable Object[] loadLargeValues(@Nullable Object[] row) {
        for (int i = 0; i < row.length; i++) {
            if (row[i] instanceof LargeValue large) row[i] = LargeValues.read(heap, large);
        }
        return row;
    }

    /** The row with the values that checks and indexes read all loaded; a copy, if that changes it. */
    public @Nullable Object[] loadInspected(@Nullable Object[] row) {
        @Nullable Object[] loaded = row;
        for (int i = 0; i < row.length; i++) {
            if (!(row[i] instanceof LargeValue large) || !rules.inspects(i)) continue;
            if (loaded == row) loaded = row.clone();
            loaded[i] = LargeValues.read(heap, large);
        }
        return loaded;
    }

    /** As {@link #loadLargeValues}, but leaves long ones in the table, to be read through that guard. */
    public @Nullable Object[] streamLargeValues(@Nullable Object[] row, Supplier<CallGuard> guard) {
        for (int i = 0; i < row.length; i++) {
            if (!(row[i] instanceof LargeValue large)) continue;
            row[i] = LargeValues.isWorthStreaming(large)
                    ? new StoredValue(heap, large, guard)
                    : LargeValues.read(heap, large);
        }
        return row;
    }

    public TableEntry entry() {
        return entry;
    }

    public Heap heap() {
        return heap;
    }

    public RowLayout layout() {
        return layout;
    }

    public boolean hasTriggers() {
        return hasTriggers;
    }

    @Override
    public List<Integer> triggerIds() {
        return triggerIds;
    }

    @Override
    public boolean runsRoutines() {
        return runsRoutines;
    }

    public RowRules rules() {
        return rules;
    }

    public List<CompiledIndex> allIndexes() {
        return indexes;
    }

    /** Those that writers keep up to date, in the order in which they enter them. */
    public List<CompiledIndex> maintained() {
        return maintained;
    }

    /** Changing one of these needs new index entries. Must not be changed. */
    public BitSet indexedColumns() {
        return indexedColumns;
    }

    /** Changing one of these conflicts with key-share locks. Must not be changed. */
    public BitSet keyColumns() {
        return keyColumns;
    }

    public @Nullable CompiledIndex index(int id) {
        for (CompiledIndex index : indexes) {
            if (index.id() == id) return index;
        }
        return null;
    }

    public List<ForeignKeyEntry> outbound() {
        return outbound;
    }

    public List<ForeignKeyEntry> inbound() {
        return inbound;
    }

    /** The column's position; 42703 if there is none. */
    public int position(String column) {
        int position = columnIndex(column);
        if (position < 0)
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN,
                    "column \"%s\" of relation \"%s\" does not exist".formatted(column, name()));
        return position;
    }

    @Override
    public int id() {
        return entry.id();
    }

    @Override
    public String name() {
        return entry.name();
    }

    @Override
    public String schema() {
        return schema.name();
    }

    public int schemaId() {
        return schema.id();
    }

    public boolean isTemporary() {
        return schema.isTemporary();
    }

    @Override
    public String qualifiedName() {
        return qualifiedName;
    }

    @Override
    public int columnNumber(int position) {
        return layout.storedPositionOf(position) + 1;
    }

    @Override
    public int sequenceId(int position) {
        return entry.columns().get(layout.storedPositionOf(position)).sequenceId();
    }

    @Override
    public int fileId() {
        return entry.fileId();
    }

    @Override
    public List<Column> columns() {
        return columns;
    }

    @Override
    public int columnIndex(String name) {
        return positions.getOrDefault(name, -1);
    }

    @Override
    public List<IndexView> indexes() {
        return indexViews;
    }

    @Override
    public List<ConstraintView> constraints() {
        return constraints;
    }

    @Override
    public List<String> droppedColumns() {
        return entry.columns().stream()
                .filter(TableEntry.StoredColumn::dropped)
                .map(stored -> stored.column().name())
                .toList();
    }

    @Override
    public List<DeclarationMark> declarations() {
        return entry.declarations();
    }

    @Override
    public int pageCount() {
        return heap.file().pageCount();
    }
}
