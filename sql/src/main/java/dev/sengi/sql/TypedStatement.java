package dev.sengi.sql;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.catalog.TypeModifiers;
import dev.sengi.sql.catalog.TypeOids;
import dev.sengi.sql.plan.StatementPlan;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.OidAliasType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Values;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One statement with numbered parameters, whose types and columns are settled when it is prepared. Its values are made
 * by {@link #fromText} and {@link #fromValue}.
 */
public final class TypedStatement {
    final Prepared prepared;

    private final SqlSession session;
    private final DataType[] types;
    /** The same, but null where the plan takes a string and finds its type from where it stands. */
    private @Nullable DataType[] plannedTypes;

    private @Nullable StatementPlan settledPlan;
    private @Nullable List<ResultColumn> columns;
    private boolean hasOwnTypes;
    private long namesVersion;

    /** Parses it. Each of the first parameters may be given a type. */
    TypedStatement(SqlSession session, String sql, @Nullable DataType[] declared) {
        this.session = session;
        prepared = new Prepared(session, sql, Parser.parseNumbered(sql), List.of());
        int count = prepared.statementCount();
        if (count > 0 && prepared.statement(count - 1) instanceof Statement.Invalid invalid) throw invalid.failure();
        if (count > 1)
            throw new SengiException(
                    SqlState.SYNTAX_ERROR, "cannot insert multiple commands into a prepared statement");
        plannedTypes = Arrays.copyOf(declared, Math.max(declared.length, prepared.parameterCount()));
        types = new DataType[plannedTypes.length];
        for (int i = 0; i < types.length; i++) {
            types[i] = Objects.requireNonNullElse(plannedTypes[i], DataType.TEXT);
            if (isReadByCatalog(types[i])) plannedTypes[i] = null;
        }
        prepared.parameters.declare(plannedTypes);
    }

    private static boolean isReadByCatalog(DataType type) {
        return OidAliasType.isIn(SqlTypes.of(type));
    }

    /** Whether {@link #settle} has anything to do. */
    boolean needsPlan() {
        return !isEmpty()
                && (prepared.statement(0) instanceof Statement.Planned
                        || prepared.statement(0) instanceof RoutineStatement.CallProcedure
                        || prepared.statement(0) instanceof Statement.Declare);
    }

    /** Plans it within a call, and so finds the types that were not given, and the columns. */
    void settle() {
        PlannedStatement statement = prepared.firstPlanned();
        if (statement == null) return;
        session.block.enterToPrepare();
        List<DataType> inferred = statement.parameterTypes(prepared.parameters);
        @Nullable DataType[] given = plannedTypes;
        @Nullable DataType[] all = given.clone();
        for (int i = 0; i < inferred.size(); i++) {
            if (given[i] != null || isReadByCatalog(types[i])) continue;
            types[i] = SqlTypes.unlimited(inferred.get(i));
            if (!isReadByCatalog(types[i])) all[i] = types[i];
        }
        try {
            if (!Arrays.equals(all, given)) planFor(all);
            settledPlan = statement.plan(prepared.parameters);
        } catch (SengiException e) {
            if (!e.sqlState().startsWith("42")) throw e;
            // A string is taken in more places than a value of the type that its first place calls for.
            planFor(given);
            settledPlan = statement.plan(prepared.parameters);
        }
        if (!(prepared.statement(0) instanceof Statement.Declare)) columns = statement.describe(prepared.parameters);
        hasOwnTypes = !Stream.of(types).allMatch(TypeOids::isBuiltIn);
        namesVersion = session.engine().namesVersion();
    }

    private void planFor(@Nullable DataType[] wanted) {
        plannedTypes = wanted;
        prepared.parameters.declare(wanted);
    }

    /** Within a call: whether preparing its text again would give the same. */
    boolean isCurrent() {
        StatementPlan plan = settledPlan;
        if (plan == null) return true;
        session.block.enterToPrepare();
        PlannedStatement statement = prepared.firstPlanned();
        return statement != null && statement.stillRuns(plan);
    }

    /** Whether no parameter is left as a string. */
    boolean isFullyTyped() {
        return Stream.of(plannedTypes).allMatch(Objects::nonNull);
    }

    public String text() {
        return prepared.sql;
    }

    /** Whether the text is nothing but space and comments. */
    public boolean isEmpty() {
        return prepared.statementCount() == 0;
    }

    public int parameterCount() {
        return types.length;
    }

    /** A parameter's type, with the labels that it has by now if it is an enum. */
    public DataType parameterType(int index) {
        if (hasOwnTypes && namesVersion != session.engine().namesVersion()) renewOwnTypes();
        return types[index];
    }

    private void renewOwnTypes() {
        @Nullable DataType[] renewed = plannedTypes.clone();
        for (int i = 0; i < types.length; i++) {
            types[i] = requireNonNull(TypeOids.find(session.engine(), TypeOids.of(types[i])));
            if (renewed[i] != null) renewed[i] = types[i];
        }
        planFor(renewed);
        namesVersion = session.engine().namesVersion();
    }

    /** Null if it gives no rows. The same instance for as long as they stay the same. */
    public @Nullable List<ResultColumn> columns() {
        return settledPlan != null || isEmpty() ? columns : session.columnsWithoutPlan(prepared.statement(0));
    }

    /** A parameter from its text form. */
    public Object fromText(int index, String text) {
        DataType type = parameterType(index);
        if (plannedTypes[index] == null) return text;
        return Values.parse(type, text, session.engine().timeZone(), () -> {
            session.block.enter();
            return session.engine().transactionTime();
        });
    }

    /** A parameter from a value of its type. */
    public Object fromValue(int index, Object value) {
        if (plannedTypes[index] != null) return value;
        return SqlTypes.of(types[index]).erased().format(value, session.engine().timeZone());
    }

    Result execute(String shownAs, @Nullable Object[] values) {
        return isEmpty() ? Result.ofTag("") : checked(prepared.executeOne(0, shownAs, values));
    }

    Result runWithinCall(@Nullable Object[] values, boolean mayStream) {
        return checked(prepared.runWithinCall(0, values, mayStream));
    }

    /** A client reads the rows by the description that it was given, however the tables have changed since. */
    @SuppressWarnings("ReferenceEquality") // A plan gives the same list for as long as it lasts.
    private Result checked(Result result) {
        List<ResultColumn> described = columns;
        if (described == null || described == result.columns()) return result;
        if (outline(described).equals(outline(result.columns()))) {
            columns = result.columns();
            return result;
        }
        SengiException changed = new SengiException(
                        SqlState.FEATURE_NOT_SUPPORTED, "cached plan must not change result type")
                .with(ErrorField.HINT, "Prepare the statement again.")
                .with(ErrorField.ROUTINE, "RevalidateCachedQuery");
        result.close();
        session.block.fail(changed);
        throw changed;
    }

    private static List<String> outline(List<ResultColumn> columns) {
        return columns.stream()
                .map(column -> TypeOids.of(column.type()) + " " + TypeModifiers.of(column.type()) + " " + column.name())
                .toList();
    }
}
