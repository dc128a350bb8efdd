package dev.sengi.sql.routine;

import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Numbers a program's variables and fragments as it is parsed, and knows which names are in view. */
final class ProgramBuilder {
    /** The parameters of a trigger's function, in the order of their slots. */
    static final List<String> TRIGGER_VARIABLES = List.of(
            "new",
            "old",
            "tg_op",
            "tg_name",
            "tg_when",
            "tg_level",
            "tg_relid",
            "tg_relname",
            "tg_table_name",
            "tg_table_schema",
            "tg_nargs",
            "tg_argv");

    @Nullable
    VariableScope scope;

    /** That of the block whose variables are being declared; empty for none. */
    String label;

    private final List<Variable> variables = new ArrayList<>();
    private final List<SqlFragment> fragments = new ArrayList<>();
    private final int found;

    /** Declares the parameters, under the function's name as their label. */
    ProgramBuilder(String function, RoutineDefinition routine) {
        label = function;
        if (routine.result().equals(RoutineType.TRIGGER))
            TRIGGER_VARIABLES.forEach(name -> declare(name, new Variable.Passed()));
        int number = 0;
        for (RoutineDefinition.Parameter each : routine.parameters()) {
            Variable variable = hidden(each.name(), new Variable.Passed(), false, false);
            if (routine.isSql() && !each.mode().isInput()) continue;
            alias("$" + ++number, variable);
            if (!each.name().isEmpty()) alias(each.name(), variable);
        }
        Variable.TypeSource truth = new Variable.Known(DataType.BOOLEAN);
        found = (routine.isSql() ? hidden("found", truth, false, false) : declare("found", truth)).slot();
    }

    Variable hidden(String name, Variable.TypeSource type, boolean constant, boolean notNull) {
        Variable variable = new Variable(variables.size(), name, type, constant, notNull);
        variables.add(variable);
        return variable;
    }

    Variable declare(String name, Variable.TypeSource type) {
        return alias(name, hidden(name, type, false, false));
    }

    Variable alias(String name, Variable variable) {
        scope = new VariableScope(name, variable, label, scope);
        return variable;
    }

    SqlFragment statement(String text) {
        return fragment(text, false);
    }

    SqlFragment expression(String text) {
        return fragment("select " + text, false);
    }

    SqlFragment fragment(String text, boolean replacesPart) {
        SqlFragment fragment = new SqlFragment(fragments.size(), text, scope, replacesPart);
        fragments.add(fragment);
        return fragment;
    }

    Program build(PlStep body, Variables.Conflict onConflict) {
        return new Program(
                body, List.copyOf(variables), List.copyOf(fragments), found, onConflict, onlyComputes(List.of(body)));
    }

    private static boolean onlyComputes(List<PlStep> steps) {
        for (PlStep step : steps) {
            PlStep.Action action = step.action();
            boolean computes = action instanceof PlStep.Assign
                    || action instanceof PlStep.Return
                    || (action instanceof PlStep.Block block && block.handlers() == null && onlyComputes(block.body()))
                    || (action instanceof PlStep.Choose choice
                            && choice.otherwise() != null
                            && onlyComputes(choice.otherwise())
                            && choice.branches().stream().allMatch(branch -> onlyComputes(branch.body())));
            if (!computes) return false;
        }
        return true;
    }
}
