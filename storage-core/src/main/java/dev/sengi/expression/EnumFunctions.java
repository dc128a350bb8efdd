package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.EnumType;
import dev.sengi.type.SqlTypes;
import java.util.List;

/** The functions of enums. They look at the type of their arguments, so a null will do. */
final class EnumFunctions {
    private EnumFunctions() {}

    static void declare(Functions functions) {
        AggregateFunctions.declareExtremes(functions, PseudoType.ANY_ENUM);
        functions.stable("enum_first", PseudoType.ANY_ENUM).builds(PseudoType.ANY_ENUM, call -> end(call, true));
        functions.stable("enum_last", PseudoType.ANY_ENUM).builds(PseudoType.ANY_ENUM, call -> end(call, false));
        functions
                .stable("enum_range", PseudoType.ANY_ENUM)
                .builds(
                        PseudoType.ANY_ARRAY,
                        call -> Computed.of(
                                call.type(),
                                Volatility.STABLE,
                                call.arguments(),
                                (row, context) -> ArrayValue.of(labelsOf(call))));
        functions
                .stable("enum_range", PseudoType.ANY_ENUM, PseudoType.ANY_ENUM)
                .builds(PseudoType.ANY_ARRAY, EnumFunctions::between);
    }

    private static List<String> labelsOf(ResolvedCall call) {
        return ((EnumType) SqlTypes.of(call.arguments().get(0).type())).values();
    }

    private static Scalar end(ResolvedCall call, boolean first) {
        return Computed.of(call.type(), Volatility.STABLE, call.arguments(), (row, context) -> {
            List<String> labels = labelsOf(call);
            if (labels.isEmpty())
                throw new SengiException(
                        SqlState.OBJECT_NOT_IN_PREREQUISITE_STATE, "enum " + call.type() + " contains no values");
            return labels.get(first ? 0 : labels.size() - 1);
        });
    }

    private static Scalar between(ResolvedCall call) {
        return Computed.of(call.type(), Volatility.STABLE, call.arguments(), (row, context) -> {
            List<String> labels = labelsOf(call);
            String low = (String) call.arguments().get(0).evaluate(row, context);
            String high = (String) call.arguments().get(1).evaluate(row, context);
            int from = low == null ? 0 : labels.indexOf(low);
            int to = high == null ? labels.size() : labels.indexOf(high) + 1;
            return ArrayValue.of(labels.subList(from, Math.max(from, to)));
        });
    }
}
