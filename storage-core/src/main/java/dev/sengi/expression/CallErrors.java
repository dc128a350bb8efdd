package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.type.SqlTypes;
import java.util.List;

/** Why an expression cannot be compiled. */
final class CallErrors {
    private CallErrors() {}

    static SengiException tooDeep() {
        return new SengiException(
                SqlState.STATEMENT_TOO_COMPLEX,
                "expression is nested more than " + Computed.MAX_DEPTH + " levels deep; simplify it");
    }

    /** No function or operator of that name takes such arguments. */
    static SengiException undefined(String name, List<Scalar> arguments) {
        return new SengiException(
                SqlState.UNDEFINED_FUNCTION,
                signature(name, arguments) + " does not exist; check its name, or cast its arguments");
    }

    static SengiException ambiguous(String name, List<Scalar> arguments) {
        return new SengiException(
                SqlState.AMBIGUOUS_FUNCTION, signature(name, arguments) + " is not unique; cast its arguments");
    }

    private static String signature(String name, List<Scalar> arguments) {
        List<String> types = arguments.stream().map(CallErrors::typeName).toList();
        if (!isSymbol(name)) {
            return "function " + SchemaNames.display(name) + "(" + String.join(", ", types) + ")";
        }
        if (types.size() == 2) return "operator " + types.get(0) + " " + name + " " + types.get(1);
        return "operator " + name + " " + String.join(", ", types);
    }

    private static String typeName(Scalar argument) {
        if (argument instanceof UntypedScalar) return "unknown";
        return SqlTypes.of(argument.type()).sqlName();
    }

    /** Whether the name is made of an operator's characters. */
    static boolean isSymbol(String name) {
        return !name.isEmpty() && "+-*/%|=<>~!@#^&?".indexOf(name.charAt(0)) >= 0;
    }
}
