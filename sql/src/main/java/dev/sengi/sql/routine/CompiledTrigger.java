package dev.sengi.sql.routine;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.spi.TableView;
import dev.sengi.spi.Trigger;
import dev.sengi.spi.WriteEvent;
import dev.sengi.sql.bind.RoutineCall;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredTrigger;
import dev.sengi.sql.syntax.TriggerDefinition;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.RecordFields;
import dev.sengi.type.RecordValue;
import dev.sengi.type.SqlTypes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A trigger as one session fires it, until the schema changes. */
final class CompiledTrigger implements Trigger {
    private static final int OPERATION = ProgramBuilder.TRIGGER_VARIABLES.indexOf("tg_op");

    private final RoutineSession session;
    private final StoredTrigger stored;
    private final TriggerDefinition definition;
    private final TableView table;
    private final DataType rowType;
    private final RecordFields fields;
    private final BitSet columns = new BitSet();
    private @Nullable TriggerCondition condition;
    private @Nullable CompiledRoutine function;

    /** A call's variables, but for its rows and its operation. */
    private @Nullable Object[] start = {};

    CompiledTrigger(RoutineSession session, StoredTrigger stored, TableView table) {
        this.session = session;
        this.stored = stored;
        this.table = table;
        definition = stored.definition();
        rowType = RoutineType.recordOf(table.columns());
        fields = (RecordFields) requireNonNull(rowType.detail());
        List<Integer> numbers = stored.columnNumbers();
        for (int i = 0; !numbers.isEmpty() && i < table.columns().size(); i++) {
            if (!numbers.contains(table.columnNumber(i))) continue;
            columns.set(i);
            // A generated column is set along with those that it reads.
            Expression generation = table.columns().get(i).generation();
            if (generation != null)
                Expressions.columnsOf(generation).forEach(name -> columns.set(table.columnIndex(name)));
        }
    }

    @Override
    public int id() {
        return stored.object().id();
    }

    @Override
    public String name() {
        return stored.object().name();
    }

    @Override
    public boolean isBefore() {
        return definition.before();
    }

    @Override
    public boolean isForEachRow() {
        return definition.forEachRow();
    }

    @Override
    public Deferral deferral() {
        return definition.deferral();
    }

    @Override
    public boolean isFor(WriteEvent event, int[] set) {
        if (!definition.events().contains(event)) return false;
        if (event != WriteEvent.UPDATE || columns.isEmpty()) return true;
        for (int column : set) {
            if (columns.get(column)) return true;
        }
        return false;
    }

    @Override
    public boolean isPure() {
        return function != null
                && function.isPure()
                && (definition.condition().isEmpty() || (condition != null && condition.isPure()));
    }

    @Override
    public boolean appliesTo(@Nullable Object @Nullable [] old, @Nullable Object @Nullable [] row) {
        if (definition.condition().isEmpty()) return true;
        if (condition == null)
            condition = new TriggerCondition(
                    session, stored.condition(session.host.engine().catalog()), rowType);
        return condition.holds(recordOf(row), recordOf(old));
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // A row that was passed through needs no check.
    public @Nullable Object @Nullable [] fire(
            WriteEvent event, @Nullable Object @Nullable [] old, @Nullable Object @Nullable [] row) {
        if (function == null) function = compile();
        @Nullable Object[] values = start.clone();
        values[TriggerCondition.NEW] = recordOf(row);
        values[TriggerCondition.OLD] = recordOf(old);
        values[OPERATION] = event.name();
        Object result = session.run(function, values, session.context, false).value;
        if (result == null) return null;
        if (!(result instanceof RecordValue given))
            throw Places.added(
                    new SengiException(SqlState.DATATYPE_MISMATCH, "a trigger's function must return a row or null"),
                    function.place(null));
        if (!definition.before() || !definition.forEachRow()) return null;
        if (given.fields() != fields)
            SqlResults.checkSame(
                    given.fields(),
                    fields.types(),
                    "returned row structure does not match the structure of the triggering table");
        return given.toArray();
    }

    private @Nullable RecordValue recordOf(@Nullable Object @Nullable [] row) {
        return row == null ? null : RecordValue.ofColumns(fields, row);
    }

    /** Both lists are in the order of {@link ProgramBuilder#TRIGGER_VARIABLES}. */
    private CompiledRoutine compile() {
        DataType name = SqlTypes.NAME.type();
        List<DataType> types = List.of(
                rowType,
                rowType,
                DataType.TEXT,
                name,
                DataType.TEXT,
                DataType.TEXT,
                SqlTypes.OID.type(),
                name,
                name,
                name,
                DataType.INTEGER,
                DataType.arrayOf(DataType.TEXT));
        List<String> arguments = definition.arguments();
        @Nullable
        Object[] passed = {
            null,
            null,
            null,
            name(),
            definition.before() ? "BEFORE" : "AFTER",
            definition.forEachRow() ? "ROW" : "STATEMENT",
            stored.tableOid(),
            table.name(),
            table.name(),
            table.schema(),
            arguments.size(),
            arguments.isEmpty() ? null : ArrayValue.from(0, arguments)
        };
        CompiledRoutine routine =
                session.compile(new RoutineCall(session.existing(stored.functionId()), types, rowType));
        start = Arrays.copyOf(passed, routine.program.variables().size());
        return routine;
    }
}
