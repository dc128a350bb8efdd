package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.SchemaNames;
import dev.sengi.sql.catalog.RoutineType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides between a function's variables and the columns in view. */
final class VariableNames {
    private VariableNames() {}

    static Term resolve(Variables variables, Scope scope, @Nullable String table, String name) {
        boolean alone = scope.seesNoTable();
        Term variable = find(variables, table, name, alone);
        if (variable != null && (alone || variables.onConflict() == Variables.Conflict.USE_VARIABLE)) return variable;
        Term column;
        try {
            column = scope.column(table, name);
        } catch (SengiException e) {
            if (!e.sqlState().equals(SqlState.UNDEFINED_COLUMN) && !e.sqlState().equals(SqlState.UNDEFINED_TABLE))
                throw e;
            if (variable == null) variable = find(variables, table, name, true);
            if (variable == null && table == null && name.matches("\\$\\d+"))
                throw new SengiException(SqlState.UNDEFINED_PARAMETER, "there is no parameter " + name);
            if (variable == null) throw e;
            return variable;
        }
        if (variable == null || variables.onConflict() == Variables.Conflict.USE_COLUMN) return column;
        throw new SengiException(
                SqlState.AMBIGUOUS_COLUMN,
                "column reference \"" + shown(table, name)
                        + "\" is ambiguous: it could be a variable or a column. Rename the variable, or name the column's table.");
    }

    /** The record that {@code name.*} stands for; null if that is no variable's name, or is a table's. */
    static @Nullable Term record(@Nullable Variables variables, Scope scope, @Nullable String name) {
        if (variables == null || name == null || scope.sees(name)) return null;
        Term variable = find(variables, SchemaNames.schemaOf(name), SchemaNames.localName(name), false);
        return variable != null && RoutineType.isRecord(variable.type()) ? variable : null;
    }

    private static @Nullable Term find(Variables variables, @Nullable String table, String name, boolean required) {
        Scalar value = variables.find(table, name, required);
        return value == null ? null : Term.of(Term.Kind.LEAF, ":" + shown(table, name), List.of(), value);
    }

    private static String shown(@Nullable String table, String name) {
        return table == null ? name : SchemaNames.display(table) + "." + name;
    }
}
