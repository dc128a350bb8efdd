package dev.sengi.sql.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement that defines or runs stored code. Its types are left as written, for they may name tables and columns. */
public sealed interface RoutineStatement extends Statement.OnRoutines {
    /** The word by which a statement names its object. */
    enum Kind {
        FUNCTION,
        PROCEDURE,
        ROUTINE
    }

    /** Which way a parameter passes. The names are part of the format. */
    enum Mode {
        IN,
        OUT,
        INOUT,
        VARIADIC,
        /** A column of {@code returns table}. */
        TABLE;

        public boolean isInput() {
            return this != OUT && this != TABLE;
        }

        public boolean isOutput() {
            return this != IN && this != VARIADIC;
        }
    }

    /** The name is empty if there is none. */
    record Parameter(
            Mode mode, String name, String type, @Nullable String defaultValue) {}

    /** A name, with its parameters if they were given. */
    record Target(String name, @Nullable List<Parameter> parameters) {}

    /** A {@code create function} or {@code create procedure}. */
    record Create(
            Kind kind,
            String name,
            boolean orReplace,
            List<Parameter> parameters,
            @Nullable String result,
            boolean returnsSet,
            RoutineOptions options)
            implements RoutineStatement {}

    record Alter(Kind kind, Target target, RoutineOptions options) implements RoutineStatement {}

    /** Gives a routine another name, or else another schema. */
    record Move(
            Kind kind,
            Target target,
            @Nullable String name,
            @Nullable String schema) implements RoutineStatement {}

    record Drop(Kind kind, List<Target> targets, boolean ifExists, boolean cascade) implements RoutineStatement {}

    record Comment(Kind kind, Target target, String text) implements RoutineStatement {}

    /** The definition has the condition as it was written, and does not count the columns yet. */
    record CreateTrigger(
            String name,
            String table,
            boolean orReplace,
            String function,
            List<String> columns,
            TriggerDefinition definition)
            implements RoutineStatement {}

    /** A {@code do}. */
    record Do(String source) implements RoutineStatement {}

    /** A {@code call}. */
    record CallProcedure(Expr.Call call) implements RoutineStatement {
        /** The query whose one value is the procedure with its arguments, ready to run. */
        public Select invocation() {
            return Select.of(new Expr.ProcedureCall(call));
        }
    }
}
