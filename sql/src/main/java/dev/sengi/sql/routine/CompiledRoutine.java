package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Session;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.type.RecordFields;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A program as one session runs it for one list of types, with the fragments that have been bound so far. */
final class CompiledRoutine {
    final RoutineDefinition definition;
    final Program program;
    final DataType result;
    final boolean isVolatile;
    final boolean isTrigger;

    /** For each fragment, the first of its bound forms that is not running. */
    final @Nullable CompiledSql[] idle;

    /** The slots of the output parameters. */
    final int[] outputs;

    private final String title;
    private final List<DataType> parameterTypes;
    private DataType @Nullable [] types;
    private long typesVersion;
    private boolean pure;

    CompiledRoutine(
            String title,
            RoutineDefinition definition,
            Program program,
            List<DataType> parameterTypes,
            DataType result) {
        this.title = title;
        this.definition = definition;
        this.program = program;
        this.parameterTypes = parameterTypes;
        this.result = result;
        isVolatile = definition.volatility() == Volatility.VOLATILE;
        isTrigger = definition.result().equals(RoutineType.TRIGGER);
        idle = new CompiledSql[program.fragments().size()];
        outputs = IntStream.range(0, definition.parameters().size())
                .filter(i -> definition.parameters().get(i).mode().isOutput())
                .toArray();
    }

    /** See {@link Trigger#isPure}. That is known only once each of its expressions has been bound. */
    boolean isPure() {
        if (pure || !program.onlyComputes() || !definition.options().settings().isEmpty()) return pure;
        for (CompiledSql sql : idle) {
            if (sql == null || sql.expression == null || sql.expression.isVolatile() || sql.callsRoutines) return false;
        }
        pure = true;
        return true;
    }

    /** As an error names it. Without a step, it is the function as a whole. */
    String place(@Nullable PlStep step) {
        if (definition.isSql()) return "SQL function " + title + (step == null ? "" : " statement " + step.line());
        return "PL/pgSQL function " + title + (step == null ? "" : " line " + step.line() + " at " + step.word());
    }

    /** Those of all its variables, as the catalog has them now. */
    DataType[] types(Session session) {
        long version = session.namesVersion();
        if (types != null && version == typesVersion) return types;
        DataType[] found = new DataType[program.variables().size()];
        for (Variable variable : program.variables())
            found[variable.slot()] = typeOf(variable.slot(), variable.type(), found, session);
        types = found;
        typesVersion = version;
        return found;
    }

    private DataType typeOf(int slot, Variable.TypeSource source, DataType[] earlier, Session session) {
        if (source instanceof Variable.Known known) return known.type();
        if (source instanceof Variable.Written written) return read(written, session);
        if (!(source instanceof Variable.Like like)) return parameterTypes.get(slot);
        Variable other = like.other().variable();
        String field = like.other().field();
        DataType type = earlier[other.slot()];
        if (field == null) return type;
        return type.detail() instanceof RecordFields fields
                ? fields.types().get(Locals.indexOf(other, fields, field))
                : read(like.otherwise(), session);
    }

    static DataType read(Variable.Written written, Session session) {
        RoutineType type = RoutineType.read(written.text(), session);
        if (type.pseudo() != null && !type.equals(RoutineType.RECORD))
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "a variable cannot have the pseudo-type " + type.pseudo());
        return type.type(session.catalog());
    }
}
