package dev.sengi.sql.bind;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.exec.Leaves;
import java.util.ArrayList;
import java.util.List;

/** The calls of {@code generate_series} in one select list, or the one that is an item of {@code from}. */
public final class SeriesCalls {
    private static final String NAME = "generate_series";

    public final int slot;

    private final List<Term> calls = new ArrayList<>();
    private final List<List<Scalar>> typedArguments = new ArrayList<>();

    SeriesCalls(BindContext context) {

        slot = context.newSlot();
    }

    Term add(List<Term> arguments) {
        DataType type = typeOf(arguments);
        Term call = Term.inSlot(Term.Kind.SERIES, NAME, arguments, Leaves.column(slot, calls.size(), type), slot);
        calls.add(call);
        typedArguments.add(arguments.stream()
                .map(argument -> Scalars.coerce(argument.scalar(), type, NAME))
                .toList());
        return call;
    }

    private static DataType typeOf(List<Term> arguments) {
        if (arguments.size() < 2 || arguments.size() > 3)
            throw undefined(SqlState.UNDEFINED_FUNCTION, "does not exist");
        DataType type = null;
        for (Term argument : arguments) {
            if (argument.scalar() instanceof UntypedScalar) continue;
            switch (argument.type().kind()) {
                case BIGINT -> type = DataType.BIGINT;
                case SMALLINT, INTEGER -> type = type == null ? DataType.INTEGER : type;
                case NUMERIC, DATE, TIMESTAMP, TIMESTAMPTZ ->
                    throw undefined(SqlState.FEATURE_NOT_SUPPORTED, "is not supported");
                default -> throw undefined(SqlState.UNDEFINED_FUNCTION, "does not exist");
            }
        }
        if (type == null) throw undefined(SqlState.AMBIGUOUS_FUNCTION, "is not unique");
        return type;
    }

    private static SengiException undefined(String sqlState, String problem) {
        return new SengiException(
                sqlState, NAME + " of these arguments " + problem + "; it takes two or three integers");
    }

    public boolean isEmpty() {
        return calls.isEmpty();
    }

    public List<Term> calls() {
        return calls;
    }

    /** For each call its start, its stop and perhaps its step, all of one type. */
    public List<List<Scalar>> arguments() {
        return typedArguments;
    }
}
