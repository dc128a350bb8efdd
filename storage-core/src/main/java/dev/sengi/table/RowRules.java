package dev.sengi.table;

import static java.util.Objects.requireNonNull;

import dev.sengi.catalog.Entry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.ConstraintViolationException;
import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Command;
import dev.sengi.txn.Sequences;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import dev.sengi.type.WholeNumberType;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What a table says about one row by itself: defaults, identities, types, not null and checks. Immutable. */
public final class RowRules {
    /** For checks that do not ask for the time. They can still be cancelled. */
    private record InUtc(Context session) implements Context {
        @Override
        public Instant transactionTime() {
            return Instant.EPOCH;
        }

        @Override
        public void checkCancelled() {
            session.checkCancelled();
        }
    }

    private final String schema;
    private final String table;
    private final Column[] columns;
    private final @Nullable Scalar[] defaults;
    private final @Nullable SequenceEntry[] numbering;
    private final Sequences sequences;
    private final List<CompiledCheck> checks;
    private final GeneratedColumns generated;
    /** Which columns take no value but the default, even from a statement that overrides identities. */
    private final boolean[] isGenerated;
    /** What checks read, and what the table's indexes do. Their values are loaded; others may stream past. */
    final BitSet inspectedColumns = new BitSet();

    private record CompiledCheck(String name, Scalar condition, boolean inUtc, boolean valid) {}

    RowRules(
            String schema,
            TableEntry entry,
            List<Column> columns,
            Sequences sequences,
            IntFunction<@Nullable Entry> catalog) {
        this.sequences = sequences;
        this.schema = schema;
        this.table = entry.name();
        this.columns = columns.toArray(new Column[0]);
        this.defaults = new Scalar[columns.size()];
        this.numbering = new SequenceEntry[columns.size()];
        List<TableEntry.StoredColumn> stored = entry.liveColumns();
        this.checks = new ArrayList<>();
        Set<String> checked = new HashSet<>();
        for (TableEntry.StoredCheck check : entry.checks()) {
            Scalar condition = Expressions.compileCondition(check.condition(), columns);
            checks.add(new CompiledCheck(check.name(), condition, staysInUtc(check, columns), check.valid()));
            checked.addAll(Expressions.columnsOf(check.condition()));
        }
        // PostgreSQL tests them in order of name.
        if (checks.size() > 1) checks.sort(Comparator.comparing(CompiledCheck::name));
        this.generated = new GeneratedColumns(columns);
        this.isGenerated = new boolean[columns.size()];
        for (int i = 0; i < defaults.length; i++) {
            if (columns.get(i).defaultValue() != null)
                defaults[i] = Expressions.compileDefault(stored.get(i).column());
            if (stored.get(i).sequenceId() != 0)
                numbering[i] = (SequenceEntry)
                        requireNonNull(catalog.apply(stored.get(i).sequenceId()));
            inspectedColumns.set(i, checked.contains(columns.get(i).name()));
            isGenerated[i] = columns.get(i).generation() != null;
        }
        generated.addColumnsTo(inspectedColumns);
    }

    /**
     * A check from before sessions had a zone keeps its meaning. Not if it tests the present time, itself or through a
     * default: that time is the session's, and in UTC the check would refuse rows that it was written to take.
     */
    private static boolean staysInUtc(TableEntry.StoredCheck check, List<Column> columns) {
        if (check.zoned() || Expressions.readsClock(check.condition())) return false;
        Set<String> read = Expressions.columnsOf(check.condition());
        return columns.stream()
                .noneMatch(column -> read.contains(column.name())
                        && column.defaultValue() != null
                        && Expressions.readsClock(column.defaultValue()));
    }

    /** Completes and checks a row for insertion, in place. */
    public void prepare(@Nullable Object[] row, boolean overriding, Context context) {
        if (row.length != columns.length)
            throw new IllegalArgumentException("A row of " + row.length + " values for " + columns.length + " columns");
        for (int i = 0; i < row.length; i++) row[i] = valueToStore(i, row[i], overriding, context);
        if (!generated.isEmpty()) generated.computeAll(row);
        check(row, context);
    }

    /** What a column stores when it is given that value, or {@link Command#DEFAULT}. */
    public @Nullable Object valueToStore(int position, @Nullable Object given, Context context) {
        return valueToStore(position, given, false, context);
    }

    /** Lets a value through to a column that is always an identity, as a trigger's does. */
    public static @Nullable Object overriding(Column column, @Nullable Object value) {
        return column.identity() == Column.Identity.ALWAYS ? new Overriding(value) : value;
    }

    private record Overriding(@Nullable Object value) {}

    public @Nullable Object valueToStore(int position, @Nullable Object given, boolean overriding, Context context) {
        Column column = columns[position];
        Object value = given;
        if (Command.DEFAULT.equals(given)) {
            Scalar computed = defaults[position];
            SequenceEntry sequence = numbering[position];
            value = sequence != null
                    ? nextNumber(sequence, column.type(), context)
                    : computed == null ? null : computed.evaluate(new Object[0], context);
        } else if (isGenerated[position] || (column.identity() == Column.Identity.ALWAYS && !overriding)) {
            if (given instanceof Overriding forced) return forced.value;
            throw new SengiException(
                    SqlState.GENERATED_ALWAYS,
                    "column \"%s\" is generated always, and takes no value but DEFAULT".formatted(column.name()));
        }
        if (value == null) return null;
        value = Values.fit(column, value);
        return value instanceof StreamedValue streamed && inspects(position) ? streamed.load() : value;
    }

    public GeneratedColumns generated() {
        return generated;
    }

    /** Whether a check, an index or a generated column needs the column's value. */
    public boolean inspects(int position) {
        return inspectedColumns.get(position);
    }

    /** The values that checks read must not be left as large values. */
    public void check(@Nullable Object[] row, Context context) {
        check(row, context, true);
    }

    /** Leaves out the checks that may have given another answer when the row was stored, or came later. */
    public void checkStored(@Nullable Object[] row, Context context) {
        check(row, context, false);
    }

    public void checkNulls(@Nullable Object[] row) {
        checkNulls(row, ZoneOffset.UTC);
    }

    private void checkNulls(@Nullable Object[] row, ZoneId zone) {
        for (int i = 0; i < row.length; i++) {
            if (row[i] == null && !columns[i].nullable()) throw withRow(nullValue(table, columns[i].name()), row, zone);
        }
    }

    /** For a row of which only those columns are new. */
    public void checkNulls(@Nullable Object[] row, BitSet assigned) {
        for (int i = assigned.nextSetBit(0); i >= 0; i = assigned.nextSetBit(i + 1)) {
            if (row[i] == null && !columns[i].nullable()) throw nullValue(table, columns[i].name());
        }
    }

    /** For such a row, which needs only those columns and the inspected ones. */
    public void check(@Nullable Object[] row, BitSet assigned, Context context) {
        checkNulls(row, assigned);
        for (CompiledCheck check : checks) test(check, row, context);
    }

    public boolean hasChecks() {
        return !checks.isEmpty();
    }

    /** Tests only the named checks. */
    public void checkConditions(@Nullable Object[] row, Set<String> names, Context context) {
        for (CompiledCheck check : checks) {
            if (names.contains(check.name)) test(check, row, context);
        }
    }

    private void test(CompiledCheck check, @Nullable Object[] row, Context context) {
        if (Boolean.FALSE.equals(check.condition.evaluate(row, check.inUtc ? new InUtc(context) : context)))
            throw withRow(failedCheck(table, check.name), row, context.timeZone());
    }

    private void check(@Nullable Object[] row, Context context, boolean all) {
        checkNulls(row, context.timeZone());
        for (CompiledCheck check : checks) {
            if (all || (check.valid && check.condition.isImmutable())) test(check, row, context);
        }
    }

    /** Takes no lock on the sequence, because whoever changes that locks this table too. */
    private Object nextNumber(SequenceEntry sequence, DataType type, Context context) {
        long next = sequences.next(sequence.counterId(), sequence.options(), sequence.name());
        context.sequences().noteTaken(sequence.id(), next);
        return WholeNumberType.of(type).narrow(next);
    }

    /** Has a violation show the row that was refused. */
    public SengiException withRow(SengiException violation, @Nullable Object[] row, ZoneId zone) {
        return violation
                .with(ErrorField.DETAIL, "Failing row contains " + KeyText.ofRow(row, zone) + ".")
                .with(ErrorField.SCHEMA, schema);
    }

    private static ConstraintViolationException nullValue(String table, String column) {
        return new ConstraintViolationException(
                SqlState.NOT_NULL_VIOLATION,
                "null value in column \"%s\" of relation \"%s\" violates not-null constraint".formatted(column, table),
                table,
                column,
                List.of(column),
                Collections.<@Nullable Object>singletonList(null));
    }

    private static ConstraintViolationException failedCheck(String table, String check) {
        return new ConstraintViolationException(
                SqlState.CHECK_VIOLATION,
                "a row of relation \"%s\" violates check constraint \"%s\"".formatted(table, check),
                table,
                check,
                List.of(),
                List.of());
    }
}
