package dev.sengi.sql.bind;

import dev.sengi.expression.Scalar;
import dev.sengi.schema.Column;
import dev.sengi.spi.Command;
import dev.sengi.sql.exec.Leaves;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An insert, an update, a delete or a merge.
 *
 * @param joins the target and the other tables, with the conditions that find the rows to change
 * @param returning empty if nothing is to be returned
 */
public record BoundWrite(Source target, JoinGroup joins, Action action, List<Field> returning)
        implements BoundStatement {
    /** What is done to the target. */
    public sealed interface Action {}

    /**
     * An insert of rows, which come from the query or the set-returning functions if there are any.
     *
     * @param columns the target's columns that the values of each row go to; the others take their defaults
     * @param rows the values. There is one row if they read a query or such functions.
     * @param overriding whether a value may be given for an identity that is generated always
     */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Insert(
            int[] columns,
            List<List<Scalar>> rows,
            @Nullable BoundQuery query,
            @Nullable SetCalls sets,
            boolean overriding,
            @Nullable OnConflict onConflict)
            implements Action {}

    /** An update of the rows that meet the condition, or of all. */
    public record Update(Assignments set, @Nullable Term where) implements Action {}

    /** A delete of the rows that meet the condition, or of all. */
    public record Delete(@Nullable Term where) implements Action {}

    /** A merge, whose clauses are tried in order for each joined row. */
    public record Merge(Term on, List<When> matched, List<When> notMatched) implements Action {}

    /** A clause of a merge. With no action it does nothing. */
    public record When(@Nullable Term condition, @Nullable Action action) {}

    /** A {@code set} clause, with a value for each column. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    public record Assignments(int[] columns, Scalar[] values) {}

    /**
     * An {@code on conflict}. Its target is the constraint, or the keys with the conditions, or else any unique key.
     *
     * @param update null for {@code do nothing}
     */
    public record OnConflict(
            @Nullable String constraint,
            List<Term> keys,
            List<Term> conditions,
            int excludedSlot,
            @Nullable Update update) {}

    /** Marks a value that the engine is to replace with the column's default. */
    public static Scalar defaultOf(Column column) {
        return Leaves.fixed(Command.DEFAULT, column.type());
    }
}
