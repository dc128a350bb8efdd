package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Reads the arguments of a call, and puts those that are given by name, as in {@code days => 2}, in their places. */
final class NamedArguments {
    /** The functions whose parameters have names. A whole number after an equals sign is a default. */
    private static final Map<String, String> PARAMETERS = Map.of(
            "make_date", "year month day",
            "make_time", "hour min sec",
            "make_timestamp", "year month mday hour min sec",
            "make_timestamptz", "year month mday hour min sec timezone",
            "make_interval", "years=0 months=0 weeks=0 days=0 hours=0 mins=0 secs=0");

    private NamedArguments() {}

    static List<Expr> read(Tokens in, String function, Supplier<Expr> argument) {
        List<Expr> arguments = new ArrayList<>();
        Map<String, Expr> named = new LinkedHashMap<>();
        do {
            if (in.peek(1).is("=>") || (in.peek(1).is(":") && in.peek(2).is("="))) {
                String name = in.label();
                if (!in.accept("=>")) in.expect(":", "=");
                if (named.put(name, argument.get()) != null)
                    throw in.error(SqlState.SYNTAX_ERROR, "argument name \"" + name + "\" used more than once");
            } else if (named.isEmpty()) {
                arguments.add(argument.get());
            } else {
                throw in.error(SqlState.SYNTAX_ERROR, "positional argument cannot follow named argument");
            }
        } while (in.accept(","));
        if (named.isEmpty()) return arguments;
        String declared = PARAMETERS.get(function);
        if (declared == null) {
            named.forEach((name, value) -> arguments.add(new Expr.NamedArgument(name, value)));
            return arguments;
        }
        String[] parameters = declared.split(" ", -1);
        for (int i = arguments.size(); i < parameters.length && !named.isEmpty(); i++) {
            String[] nameAndDefault = parameters[i].split("=", -1);
            Expr given = named.remove(nameAndDefault[0]);
            if (given == null && nameAndDefault.length == 1) break;
            arguments.add(given != null ? given : OperandParser.number(nameAndDefault[1]));
        }
        if (named.isEmpty()) return arguments;
        throw in.error(
                SqlState.UNDEFINED_FUNCTION,
                "function " + function + " does not exist with these arguments; it takes "
                        + String.join(", ", parameters));
    }
}
