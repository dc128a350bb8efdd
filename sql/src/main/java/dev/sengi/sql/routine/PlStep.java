package dev.sengi.sql.routine;

import dev.sengi.spi.Notice;
import dev.sengi.sql.routine.VariableScope.Reference;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a program.
 *
 * @param word what an error calls it
 */
record PlStep(int line, String word, Action action) {
    /** What a statement does. */
    sealed interface Action {}

    /** A block or a loop has a number, by which {@code exit} and {@code continue} find it. */
    record Block(
            int number,
            List<PlStep> declarations,
            List<PlStep> body,
            @Nullable Handlers handlers) implements Action {}

    /** Gives a variable its first value, each time that its block is entered. */
    record Initialize(Variable variable, @Nullable SqlFragment value) implements Action {}

    record Handlers(List<Handler> each, Variable state, Variable message) {}

    /** The conditions are as {@link ErrorConditions#catches} takes them. */
    record Handler(List<String> conditions, List<PlStep> body) {}

    record Assign(Reference target, SqlFragment value) implements Action {}

    record Branch(SqlFragment condition, List<PlStep> body) {}

    /** An {@code if} or a {@code case}. A subject is kept in a variable, which the conditions test. With no {@code otherwise}, a branch must be taken. */
    record Choose(
            @Nullable Assign subject,
            List<Branch> branches,
            @Nullable List<PlStep> otherwise) implements Action {}

    record Loop(int number, Iteration iteration, List<PlStep> body) implements Action {}

    /** What a loop goes through. */
    sealed interface Iteration {}

    record While(@Nullable SqlFragment condition) implements Iteration {}

    record Count(
            Variable counter,
            SqlFragment from,
            SqlFragment to,
            @Nullable SqlFragment step,
            boolean reverse) implements Iteration {}

    record EachRow(List<Reference> targets, Source query) implements Iteration {}

    record EachElement(List<Reference> targets, SqlFragment array, boolean sliced) implements Iteration {}

    /** Leaves a block or a loop, or goes on with the next round of a loop. */
    record Jump(int target, boolean continues, @Nullable SqlFragment condition) implements Action {}

    /** A statement as it is written, or with arguments, the expression that gives its text to {@code execute}. */
    record Source(SqlFragment fragment, @Nullable List<SqlFragment> arguments) {}

    /** A statement whose first row goes to the targets. Without any it may give no rows, unless it discards them. */
    record Run(Source source, List<Reference> targets, boolean strict, boolean discards) implements Action {}

    record Return(@Nullable SqlFragment value) implements Action {}

    record ReturnNext(@Nullable SqlFragment value) implements Action {}

    record ReturnQuery(Source query) implements Action {}

    /** The last statement of a function in SQL, whose rows are its result. */
    record Conclude(SqlFragment statement) implements Action {}

    /**
     * A {@code raise}.
     *
     * @param level null for an exception
     * @param pieces those of its format, between which the arguments go; none if it has no format
     */
    record Raise(
            Notice.@Nullable Level level,
            @Nullable String condition,
            List<String> pieces,
            List<SqlFragment> arguments,
            Map<String, SqlFragment> options)
            implements Action {}

    record Reraise() implements Action {}

    record Assert(SqlFragment condition, @Nullable SqlFragment message) implements Action {}

    record Diagnostics(boolean stacked, List<Reference> targets, List<DiagnosticItem> items) implements Action {}

    record EndTransaction(boolean commit) implements Action {}
}
