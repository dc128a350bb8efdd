package dev.sengi.sql.syntax;

import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.RoutineOptions.Option;
import dev.sengi.sql.syntax.RoutineStatement.Kind;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import dev.sengi.sql.syntax.RoutineStatement.Parameter;
import dev.sengi.sql.syntax.RoutineStatement.Target;
import dev.sengi.type.SqlTypes;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the statements about functions and procedures, {@code do} and {@code call}. */
final class RoutineParser {
    private static final int MOST_PARAMETERS = 100;

    /** The first two words of the types that have several, which are not a parameter's name and its type. */
    private static final Pattern LONG_TYPES = Pattern.compile(
            "double precision|(n?char|character|bit) varying|national char(acter)?|time(stamp)? with(out)?|interval (year|month|day|hour|minute|second)|.* (array|default)");

    private final Tokens in;
    private final ExpressionParser expressions;
    private final Map<Option, String> options = new EnumMap<>(Option.class);
    private final Map<String, Optional<String>> settings = new LinkedHashMap<>();

    RoutineParser(Tokens in, ExpressionParser expressions) {
        this.in = in;
        this.expressions = expressions;
    }

    /** Null, having taken nothing, if another statement comes next. */
    @Nullable
    Statement statement() {
        if (in.accept("do")) return doBlock();
        if (in.accept("call")) return call();
        for (Kind kind : Kind.values()) {
            String word = Words.fold(kind.name());
            if (kind != Kind.ROUTINE && in.accept("create", word)) return create(kind, false);
            if (kind != Kind.ROUTINE && in.accept("create", "or", "replace", word)) return create(kind, true);
            if (in.accept("alter", word)) return alter(kind);
            if (in.accept("drop", word)) {
                boolean ifExists = in.accept("if", "exists");
                return new RoutineStatement.Drop(kind, in.list(this::target), ifExists, SchemaParser.cascade(in));
            }
            if (in.accept("comment", "on", word)) return new RoutineStatement.Comment(kind, target(), comment(in));
        }
        return new TriggerParser(in, expressions).statement();
    }

    static String comment(Tokens in) {
        in.expect("is");
        return in.accept("null") ? "" : in.string();
    }

    private Statement doBlock() {
        while (!in.atStatementEnd()) {
            if (in.accept("language")) set(Option.LANGUAGE, language());
            else set(Option.SOURCE, in.string());
        }
        String source = options.get(Option.SOURCE);
        if (source == null) throw in.syntaxError("no inline code specified");
        if (!options.getOrDefault(Option.LANGUAGE, "plpgsql").equals("plpgsql"))
            throw in.unsupported("DO in the language sql");
        return new RoutineStatement.Do(source);
    }

    private Statement call() {
        if (expressions.key() instanceof Expr.Call call) return new RoutineStatement.CallProcedure(call);
        throw in.expected("a procedure with its arguments");
    }

    private Statement create(Kind kind, boolean orReplace) {
        String name = name(in);
        List<Parameter> parameters = parameters();
        String result = null;
        boolean returnsSet = false;
        if (kind == Kind.FUNCTION && !in.at("returns", "null") && in.accept("returns")) {
            returnsSet = in.at("table", "(") || in.accept("setof");
            if (in.accept("table"))
                parameters.addAll(in.parenthesizedList(() -> new Parameter(Mode.TABLE, in.label(), type(), null)));
            else result = type();
        }
        while (!in.atStatementEnd()) {
            if (in.accept("language")) set(Option.LANGUAGE, language());
            else if (in.accept("as")) set(Option.SOURCE, in.string());
            else if (in.at("return") || in.at("begin", "atomic")) set(Option.STANDARD_BODY, standardBody());
            else option();
        }
        return new RoutineStatement.Create(
                kind, name, orReplace, parameters, result, returnsSet, new RoutineOptions(options, settings));
    }

    /** A function's name may be one of the words that no table's may. */
    static String name(Tokens in) {
        return in.atAny(Words.FUNCTION_ONLY) ? in.take().text() : in.qualifiedName();
    }

    private String language() {
        String name = in.at(Token.Kind.STRING) ? in.string() : in.name();
        if (name.equals("sql") || name.equals("plpgsql")) return name;
        if (name.equals("c") || name.equals("internal")) throw in.unsupported("a function in the language " + name);
        throw in.error(
                SqlState.UNDEFINED_OBJECT, "language \"" + name + "\" does not exist; Sengi has sql and plpgsql");
    }

    /** It is read when the function is compiled. Its {@code $1} is no parameter of this statement. */
    private String standardBody() {
        int start = in.position();
        StatementEnd end = StatementEnd.withinRoutine();
        while (!in.at(Token.Kind.END) && !end.isAt(in.peek())) in.skip();
        return in.textSince(start);
    }

    private void option() {
        in.refuse("window");
        in.refuse("transform");
        in.refuse("support");
        in.accept("external");
        if (in.at("immutable") || in.at("stable") || in.at("volatile"))
            set(Option.VOLATILITY, in.take().text().toUpperCase(Locale.ROOT));
        else if (in.accept("strict") || in.accept("returns", "null", "on", "null", "input"))
            set(Option.NULLS, "STRICT");
        else if (in.accept("cost")) set(Option.COST, "COST " + positive());
        else if (in.accept("rows")) set(Option.ROWS, "ROWS " + positive());
        else if (in.accept("set")) setting();
        else if (in.accept("reset"))
            settings.put(in.accept("all") ? RoutineOptions.ALL : new ControlParser(in).settingName(), Optional.empty());
        else if (!phrase(Option.NULLS, "called on null input")
                && !phrase(Option.SECURITY, "security definer", "security invoker")
                && !phrase(Option.LEAKPROOF, "leakproof", "not leakproof")
                && !phrase(Option.PARALLEL, "parallel safe", "parallel restricted", "parallel unsafe"))
            throw in.expected("an option of a function, such as language or as");
    }

    private boolean phrase(Option option, String... choices) {
        for (String choice : choices) {
            if (!in.accept(choice.split(" ", -1))) continue;
            set(option, choice.toUpperCase(Locale.ROOT));
            return true;
        }
        return false;
    }

    private String positive() {
        String number = in.signedNumber();
        if (Double.parseDouble(number) > 0 && Float.isFinite(Float.parseFloat(number)) && Float.parseFloat(number) > 0)
            return number;
        throw in.error(SqlState.INVALID_PARAMETER_VALUE, "COST and ROWS must be positive");
    }

    private void setting() {
        int dotted = in.peek(1).is(".") ? 3 : 1;
        if (in.peek(dotted).is("from")) {
            settings.put(new ControlParser(in).settingName(), Optional.of(RoutineOptions.FROM_CURRENT));
            in.expect("from", "current");
        } else if (new ControlParser(in).set() instanceof Statement.SetSetting set) {
            settings.put(set.name(), Optional.ofNullable(set.value()));
        } else {
            throw in.expected("a setting");
        }
    }

    private void set(Option option, String value) {
        if (options.put(option, value) != null) throw in.syntaxError("conflicting or redundant options");
    }

    private Statement alter(Kind kind) {
        Target target = target();
        if (in.accept("rename", "to")) return new RoutineStatement.Move(kind, target, in.name(), null);
        if (in.accept("set", "schema")) return new RoutineStatement.Move(kind, target, null, in.name());
        in.refuse("depends", "on");
        if (!InertClauses.owner(in)) {
            do {
                option();
            } while (!in.accept("restrict") && !in.atStatementEnd());
        }
        return new RoutineStatement.Alter(kind, target, new RoutineOptions(options, settings));
    }

    Target target() {
        return new Target(name(in), in.at("(") ? parameters() : null);
    }

    private List<Parameter> parameters() {
        List<Parameter> parameters = in.accept("(", ")") ? new ArrayList<>() : in.parenthesizedList(this::parameter);
        if (parameters.size() > MOST_PARAMETERS)
            throw in.error(
                    SqlState.TOO_MANY_ARGUMENTS, "functions cannot have more than " + MOST_PARAMETERS + " arguments");
        return parameters;
    }

    private Parameter parameter() {
        Mode mode = mode();
        Token second = in.peek(1);
        boolean named = second.kind() == Token.Kind.QUOTED_NAME
                || (second.kind() == Token.Kind.WORD
                        && !LONG_TYPES
                                .matcher(in.peek().text() + " " + second.text())
                                .matches());
        String name = !named ? "" : in.atAny(Words.FUNCTION_ONLY) ? in.take().text() : in.name();
        if (mode == null) mode = mode();
        String type = type();
        String value = null;
        if (in.accept("default") || in.accept("=")) {
            int start = in.position();
            expressions.expression();
            value = in.textSince(start);
        }
        return new Parameter(mode == null ? Mode.IN : mode, name, type, value);
    }

    private @Nullable Mode mode() {
        if (in.accept("inout") || in.accept("in", "out")) return Mode.INOUT;
        if (in.accept("in")) return Mode.IN;
        if (in.accept("out")) return Mode.OUT;
        return in.accept("variadic") ? Mode.VARIADIC : null;
    }

    private String type() {
        int start = in.position();
        int length = 1;
        while (length < 5 && in.peek(length).is(".")) length += 2;
        if (in.peek(length).is("%")) {
            for (int i = 0; i < length; i++) in.take();
            in.expect("%", "type");
        } else if (!in.accept("record") && !in.accept("void")) {
            TypeNames known = in.types;
            in.types = name -> SqlTypes.ENUM.type();
            try {
                new TypeParser(in).type();
            } finally {
                in.types = known;
            }
        }
        return in.textSince(start);
    }
}
