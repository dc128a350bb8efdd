package dev.sengi.ddl;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.ForeignKeyEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.RoutineReferences;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.TableLockMode;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.TypeChange;
import dev.sengi.table.CompiledIndex;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.GeneratedColumns;
import dev.sengi.table.SchemaView;
import dev.sengi.type.CalendarType;
import dev.sengi.type.Names;
import dev.sengi.type.NumericType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TextType;
import dev.sengi.type.TimeType;
import dev.sengi.type.Values;
import dev.sengi.type.VarcharType;
import dev.sengi.type.WholeNumberType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Changes the types of columns, and carries over the defaults, checks, indexes and foreign keys that are on them. */
final class ColumnTypeEditor {
    private static final int MICROSECOND_DIGITS = 6;

    private final SchemaView tables;
    private final ConstraintEditor constraints;
    private final IndexEditor indexes;
    private final ForeignKeyEditor foreignKeys;
    private final TableRewrite rewrite;
    private final RowValidator rows;
    private final Context context;
    private final SequenceEditor sequences;

    /** How one column gets its new value from the old row. */
    private record Conversion(int position, Column column, Scalar value, Set<String> inputs, boolean keepsValues) {}

    ColumnTypeEditor(
            SchemaView tables,
            ConstraintEditor constraints,
            IndexEditor indexes,
            ForeignKeyEditor foreignKeys,
            TableRewrite rewrite,
            RowValidator rows,
            Context context,
            SequenceEditor sequences) {
        this.sequences = sequences;
        this.tables = tables;
        this.constraints = constraints;
        this.indexes = indexes;
        this.foreignKeys = foreignKeys;
        this.rewrite = rewrite;
        this.rows = rows;
        this.context = context;
    }

    void change(String tableName, List<TypeChange> changes) {
        CompiledTable old = constraints.lockToAlter(tableName, TableLockMode.ACCESS_EXCLUSIVE);
        Set<String> names = new HashSet<>();
        List<Conversion> conversions = new ArrayList<>();
        for (TypeChange change : changes) {
            if (!names.add(change.column()))
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "cannot alter type of column \"" + change.column() + "\" twice");
            conversions.add(conversion(old, change));
        }
        boolean rewrites = !conversions.stream().allMatch(Conversion::keepsValues);
        List<Integer> positions = conversions.stream()
                .map(each -> old.layout().storedPositionOf(each.position))
                .toList();
        List<ForeignKeyEntry> keys = lockForeignKeys(old, positions);

        for (Conversion each : conversions) {
            if (IdentityEditor.isIdentity(each.column))
                sequences.alter(old.sequenceId(each.position), new SequenceChange(each.column.type(), Map.of(), null));
        }
        CompiledTable table = tables.put(retyped(old, conversions, rewrites));
        for (CompiledIndex index : table.allIndexes()) {
            if (!Collections.disjoint(CompiledIndex.columnsOf(index.definition()), names))
                table = tables.put(
                        index.entry().withOptions(IndexEditor.check(table, index.definition(), index.options())));
        }
        keys.forEach(foreignKeys::requireComparable);
        table = rewrites ? rewrite.run(old, table.entry(), editOf(old, conversions)) : rebuildExpressions(table, names);
        if (rewrites && conversions.stream().anyMatch(each -> !each.column.nullable())) rows.checkNulls(table);
        rows.checkConditions(table, validChecksOn(table, names));
        if (rewrites) keys.stream().filter(ForeignKeyEntry::valid).forEach(foreignKeys::checkRows);
    }

    private Conversion conversion(CompiledTable table, TypeChange change) {
        int position = table.position(change.column());
        Column old =
                table.entry().columns().get(table.columnNumber(position) - 1).column();
        // A serial's sequence stays as it is, and is an ordinary default of a column that is no integer.
        if (old.identity() == Column.Identity.SERIAL && !(SqlTypes.of(change.type()) instanceof WholeNumberType))
            old = IdentityEditor.numbered(old, Column.Identity.NONE)
                    .withDefault(SequenceReferences.nextval(table.sequenceId(position)));
        DataType type = change.type();
        Values.checkColumnType(type);
        for (Column dependent : ColumnEditor.generatedFrom(table, old.name()))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "cannot alter type of column \"%s\", which generated column \"%s\" uses. Drop that first."
                            .formatted(old.name(), dependent.name()));
        if (old.identity() != Column.Identity.NONE && !(SqlTypes.of(type) instanceof WholeNumberType))
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE,
                    "identity column \"" + old.name() + "\" must be smallint, integer or bigint");
        requireNoViews(table, position);
        if (old.generation() != null && change.using() != null)
            throw new SengiException(
                    SqlState.INVALID_COLUMN_DEFINITION,
                    "cannot specify USING when altering type of generated column \"" + old.name() + '"');
        Expression itself = Expression.column(old.name());
        Expression using = Objects.requireNonNullElse(change.using(), itself);
        Column column =
                new Column(old.name(), type, old.nullable(), defaultOf(old), old.identity(), old.identityStart());
        Expression source = old.generation() != null
                ? old.generation()
                : Expressions.withOffsets(
                        RoutineReferences.resolve(using, table.columns(), tables::hasRoutine, context),
                        table.columns(),
                        type,
                        context);
        Scalar value = explained(
                () -> Expressions.compileAssigned(source, table.columns(), column),
                change.using() == null
                        ? "column \"%s\" cannot be cast automatically to type %s. Say how, as in USING %s::%s."
                                .formatted(old.name(), type, Names.quote(old.name()), type)
                        : "result of USING clause for column \"%s\" cannot be cast automatically to type %s. Add a cast."
                                .formatted(old.name(), type));
        explained(
                () -> Expressions.compileDefault(column),
                "default for column \"%s\" cannot be cast automatically to type %s. Drop the default first."
                        .formatted(old.name(), type));
        if (old.generation() != null)
            GeneratedColumns.check(table.columns().stream()
                    .map(each -> each.name().equals(column.name()) ? column : each)
                    .toList());
        boolean plain = source.equals(itself) || source.equals(new Expression.Cast(itself, type));
        return new Conversion(
                position, column, value, Expressions.columnsOf(source), plain && holdsAll(type, old.type()));
    }

    private void requireNoViews(CompiledTable table, int position) {
        Dependency column = new Dependency(table.id(), table.columnNumber(position));
        for (Entry entry : tables.read(entries -> entries.dependentsOf(table.id()))) {
            if (entry instanceof DefinitionEntry && entry.dependencies().contains(column))
                throw new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED,
                        "cannot alter type of column \"%s\", which %s \"%s\" uses. Drop that first."
                                .formatted(
                                        table.columns().get(position).name(),
                                        entry.kind().word(),
                                        entry.name()));
        }
    }

    private static Scalar explained(Supplier<Scalar> compile, String mismatch) {
        try {
            return compile.get();
        } catch (SengiException e) {
            throw e.sqlState().equals(SqlState.DATATYPE_MISMATCH) ? new SengiException(e.sqlState(), mismatch, e) : e;
        }
    }

    /** A quoted default was read as the old type, and stays a value of that. */
    private static @Nullable Expression defaultOf(Column old) {
        if (!(old.defaultValue() instanceof Expression.Literal literal) || literal.type() != null)
            return old.defaultValue();
        return literal.text() == null ? null : new Expression.Cast(literal, SqlTypes.unlimited(old.type()));
    }

    /** Whether each value of the old type is, byte for byte, one of the new. */
    private static boolean holdsAll(DataType type, DataType old) {
        if (type.equals(old)) return true;
        SqlType<?> to = SqlTypes.of(type);
        SqlType<?> from = SqlTypes.of(old);
        boolean unlimited = type.precision() == 0;
        if (from.equals(to) && (to instanceof CalendarType || to instanceof TimeType))
            return unlimited || type.scale() >= (old.precision() == 0 ? MICROSECOND_DIGITS : old.scale());
        boolean alike = (isText(from) && isText(to)) || (from.equals(to) && to instanceof NumericType);
        return alike
                && (unlimited
                        || (old.precision() != 0
                                && type.precision() >= old.precision()
                                && type.scale() == old.scale()));
    }

    private static boolean isText(SqlType<?> type) {
        return type instanceof TextType || type instanceof VarcharType;
    }

    /** The foreign keys that have one of the columns at either end. */
    private List<ForeignKeyEntry> lockForeignKeys(CompiledTable table, List<Integer> positions) {
        Supplier<List<ForeignKeyEntry>> keys = () -> {
            CompiledTable now = requireNonNull(tables.find(table.id()));
            return Stream.concat(
                            now.outbound().stream().filter(key -> !Collections.disjoint(key.columns(), positions)),
                            now.inbound().stream().filter(key -> !Collections.disjoint(key.parentColumns(), positions)))
                    .distinct()
                    .toList();
        };
        keys.get().forEach(foreignKeys::lockBothEnds);
        // Whoever held the other table may have validated a key.
        return keys.get();
    }

    private static TableEntry retyped(CompiledTable table, List<Conversion> conversions, boolean rewrites) {
        TableEntry entry = table.entry();
        for (Conversion each : conversions) {
            int at = table.layout().storedPositionOf(each.position);
            TableEntry.StoredColumn stored = entry.columns().get(at);
            entry = entry.withColumn(at, stored.with(each.column).withMissing(rewrites ? null : stored.missing()));
        }
        return entry;
    }

    private TableRewrite.Edit editOf(CompiledTable old, List<Conversion> conversions) {
        BitSet inputs = new BitSet();
        conversions.forEach(each -> each.inputs.forEach(name -> inputs.set(old.position(name))));
        TableRewrite.Edit convert = TableRewrite.Edit.computing(inputs::get, row -> {
            @Nullable Object[] before = row.clone();
            for (Conversion each : conversions) {
                Object value = each.value.evaluate(before, context);
                row[each.position] = value == null ? null : Values.fit(each.column, value);
            }
        });
        // An expression that takes numbers from a sequence must not take any for deleted versions.
        boolean onlyLive = conversions.stream().anyMatch(each -> each.value.isVolatile());
        return (row, live) -> (live || !onlyLive) && convert.keeps(row, live);
    }

    /** The values stay, so an index on them does. One that computes from them may come out otherwise. */
    private CompiledTable rebuildExpressions(CompiledTable table, Set<String> names) {
        CompiledTable rebuilt = table;
        for (CompiledIndex index : table.allIndexes()) {
            boolean computes = index.definition().predicate() != null
                    || IntStream.range(0, index.keyCount()).anyMatch(key -> index.columnAt(key) < 0);
            if (computes
                    && index.state() == IndexState.VALID
                    && !Collections.disjoint(CompiledIndex.columnsOf(index.definition()), names))
                rebuilt = indexes.fill(index.entry());
        }
        return rebuilt;
    }

    private static Set<String> validChecksOn(CompiledTable table, Set<String> columns) {
        return table.entry().checks().stream()
                .filter(check ->
                        check.valid() && !Collections.disjoint(Expressions.columnsOf(check.condition()), columns))
                .map(TableEntry.StoredCheck::name)
                .collect(Collectors.toSet());
    }
}
