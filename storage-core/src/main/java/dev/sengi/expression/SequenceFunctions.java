package dev.sengi.expression;

import dev.sengi.schema.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** {@code nextval}, {@code currval}, {@code setval} and {@code lastval}. */
final class SequenceFunctions {
    private static final List<DataType> AFTER_THE_SEQUENCE = List.of(DataType.BIGINT, DataType.BOOLEAN);

    private SequenceFunctions() {}

    static List<String> names() {
        return Stream.concat(
                        Stream.of("lastval"),
                        SequenceReferences.FUNCTIONS.stream()
                                .flatMap(name -> Stream.of(name, name + SequenceReferences.BY_ID)))
                .toList();
    }

    static Scalar resolve(String name, List<Scalar> given) {
        String function = name.replace(SequenceReferences.BY_ID, "");
        boolean fits = switch (function) {
            case "lastval" -> given.isEmpty();
            case "setval" -> given.size() > 1;
            default -> given.size() == 1;
        };
        if (!fits) throw CallErrors.undefined(name, given);
        List<Scalar> arguments = new ArrayList<>();
        for (Scalar argument : given) {
            if (arguments.isEmpty())
                arguments.add(Scalars.cast(argument, name.equals(function) ? DataType.TEXT : DataType.INTEGER));
            else arguments.add(Scalars.assign(argument, AFTER_THE_SEQUENCE.get(arguments.size() - 1), name));
        }
        return Computed.of(DataType.BIGINT, Computed.Volatility.VOLATILE, arguments, (row, context) -> {
            Object[] values = new Object[arguments.size()];
            for (int i = 0; i < values.length; i++) {
                Object value = arguments.get(i).evaluate(row, context);
                if (value == null) return null;
                values[i] = value;
            }
            return call(function, values, context.sequences());
        });
    }

    private static long call(String function, Object[] values, SessionSequences sequences) {
        if (values.length == 0) return sequences.last();
        int id = values[0] instanceof Integer known ? known : sequences.find((String) values[0]);
        if (values.length == 1) return function.equals("nextval") ? sequences.next(id) : sequences.current(id);
        sequences.set(id, (Long) values[1], values.length == 2 || (Boolean) values[2]);
        return (Long) values[1];
    }
}
