package dev.sengi.expression;

import dev.sengi.schema.DataType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.List;

/** {@code nextval}, {@code currval}, {@code setval} and {@code lastval}. */
final class SequenceFunctions {

    private SequenceFunctions() {}

    static void declare(Functions functions) {
        functions
                .declare("lastval", Volatility.VOLATILE)
                .computes(
                        SqlTypes.BIGINT, (none, context) -> context.sequences().last());
        declare(functions, "nextval", PseudoType.ANY);
        declare(functions, "currval", PseudoType.ANY);
        declare(functions, "setval", PseudoType.ANY, SqlTypes.BIGINT);
        declare(functions, "setval", PseudoType.ANY, SqlTypes.BIGINT, SqlTypes.BOOLEAN);
    }

    /** The first argument is the sequence: its name, or in the stored form of the call its id. */
    private static void declare(Functions functions, String name, DeclaredType... parameters) {
        functions
                .declare(name, Volatility.VOLATILE, parameters)
                .builds(SqlTypes.BIGINT, call -> build(name, call, DataType.TEXT));
        functions
                .declare(name + SequenceReferences.BY_ID, Volatility.VOLATILE, parameters)
                .builds(SqlTypes.BIGINT, call -> build(name, call, DataType.INTEGER));
    }

    private static Scalar build(String function, ResolvedCall given, DataType sequence) {
        List<Scalar> arguments = new ArrayList<>(given.arguments());
        if (arguments.get(0).type().equals(SqlTypes.OID.type()))
            arguments.set(0, Scalars.cast(arguments.get(0), SqlTypes.REGCLASS.type()));
        arguments.set(0, Scalars.cast(arguments.get(0), sequence));
        ResolvedCall typed = new ResolvedCall(given.signature(), arguments, given.type());
        return Computed.of(typed.type(), Volatility.VOLATILE, arguments, (row, context) -> {
            Object[] values = typed.valuesUnlessNull(row, context);
            return values == null ? null : call(function, values, context.sequences());
        });
    }

    private static long call(String function, Object[] values, SessionSequences sequences) {

        int id = values[0] instanceof Integer known ? known : sequences.find((String) values[0]);
        if (values.length == 1) return function.equals("nextval") ? sequences.next(id) : sequences.current(id);
        sequences.set(id, (Long) values[1], values.length == 2 || (Boolean) values[2]);
        return (Long) values[1];
    }
}
