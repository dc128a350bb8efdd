package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Functions;
import dev.sengi.expression.JsonRecords;
import dev.sengi.expression.SetFunction;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Select;
import dev.sengi.type.RecordFields;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Binds the functions of one item of {@code from}. */
final class FunctionRowsBinder {
    private final BindContext context;
    private final ExpressionBinder binder;
    private final SetCalls calls;
    private final List<Field> columns = new ArrayList<>();

    FunctionRowsBinder(BindContext context, Scope scope) {
        this.context = context;
        binder = new ExpressionBinder(context, scope, "a function in FROM");
        calls = new SetCalls(context);
    }

    Source bind(Select.FunctionRows written) {
        List<Expr> each =
                written.calls().stream().flatMap(FunctionRowsBinder::split).toList();
        Select.Alias alias = written.alias();
        if (alias != null && !written.columnTypes().isEmpty())
            addRecords((Expr.Call) each.get(0), alias.columns(), written.columnTypes());
        else for (Expr call : each) add(call, alias != null && each.size() == 1 ? alias.name() : nameOf(call));
        int ordinalitySlot = written.ordinality() ? context.newSlot() : SourceRelation.FunctionRows.UNNUMBERED;
        if (written.ordinality()) addColumn("ordinality", ordinalitySlot, 0, DataType.BIGINT);
        boolean alone = each.size() == 1 && !written.ordinality();
        return Source.computed(
                alias != null ? alias : new Select.Alias(nameOf(each.get(0)), List.of()),
                alone ? calls.entries.get(0).slot() : context.newSlot(),
                new SourceRelation.FunctionRows(calls, ordinalitySlot, Field.values(columns)),
                columns);
    }

    /** Only here does {@code unnest} take several arrays, which it reads side by side. */
    private static Stream<Expr> split(Expr expr) {
        if (!(expr instanceof Expr.Call call)
                || !call.name().equals("unnest")
                || call.arguments().size() < 2) return Stream.of(expr);
        return call.arguments().stream().map(array -> new Expr.Call(call.name(), List.of(array), false));
    }

    private String nameOf(Expr call) {
        return OutputNames.of(call, context.subqueryNames);
    }

    private void add(Expr expr, String columnName) {
        SetCalls.Entry entry;
        StoredCall stored = expr instanceof Expr.Call call
                ? StoredCall.bind(context, binder, call, false, new ArrayList<>())
                : null;
        if (stored != null) {
            if (stored.type().equals(DataType.RECORD))
                throw new SengiException(
                        SqlState.SYNTAX_ERROR,
                        "a column definition list is required for functions returning \"record\"");
            if (stored.isVolatile()) context.effects++;
            entry = calls.addRows(stored.name(), stored.operands, stored.asRows());
        } else if (expr instanceof Expr.Call call && call.returnsSet()) {
            List<Term> arguments = binder.bindAll(call.arguments());
            entry = calls.addRows(
                    call.name(),
                    arguments,
                    SetFunction.of(Functions.BUILT_IN.resolve(call.name(), Term.scalars(arguments))));
        } else {
            Term value = binder.bind(expr).typed();
            entry = calls.addRows("", List.of(value), SetFunction.ofOneRow(value.scalar()));
        }
        if (SqlTypes.of(entry.function().columns().get(0).type()).equals(SqlTypes.RECORD)) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a function in FROM cannot give records of unknown fields; call it in a select list");
        }
        int index = 0;
        for (SetFunction.Output output : entry.function().columns())
            addColumn(output.name() != null ? output.name() : columnName, entry.slot(), index++, output.type());
    }

    private void addRecords(Expr.Call call, List<String> names, List<DataType> types) {
        List<SetFunction.Output> outputs = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            if (names.indexOf(names.get(i)) < i)
                throw new SengiException(
                        SqlState.DUPLICATE_COLUMN, "column name \"" + names.get(i) + "\" specified more than once");
            outputs.add(new SetFunction.Output(names.get(i), types.get(i)));
        }
        StoredCall stored = StoredCall.bind(context, binder, call, false, new ArrayList<>());
        if (stored != null) stored.defineColumns(new RecordFields(names, types));
        List<Term> arguments = stored != null ? stored.operands : binder.bindAll(call.arguments());
        // That fails, since no function has the name.
        if (stored == null && !JsonRecords.takesColumns(call.name()))
            Functions.BUILT_IN.resolve(call.name(), Term.scalars(arguments));
        SetFunction function =
                stored != null ? stored.asRows() : JsonRecords.call(call.name(), Term.scalars(arguments), outputs);
        int slot = calls.addRows(call.name(), arguments, function).slot();
        for (int i = 0; i < names.size(); i++) addColumn(names.get(i), slot, i, types.get(i));
    }

    private void addColumn(String name, int slot, int index, DataType type) {
        columns.add(
                new Field(name, Term.inSlot(Term.Kind.LEAF, name, List.of(), Leaves.column(slot, index, type), slot)));
    }
}
