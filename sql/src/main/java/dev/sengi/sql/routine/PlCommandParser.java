package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Notice;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.routine.PlStep.Action;
import dev.sengi.sql.routine.VariableScope.Reference;
import dev.sengi.sql.syntax.StatementEnd;
import dev.sengi.sql.syntax.Token;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the statements of PL/pgSQL that hold no others, up to their semicolons. */
final class PlCommandParser {
    private static final Set<String> CURSOR_WORDS = Set.of("open", "fetch", "move", "close");
    private static final Set<String> LEVELS = Set.of("debug", "log", "info", "notice", "warning");

    private final PlTokens in;
    private final ProgramBuilder program;
    private final RoutineDefinition routine;

    PlCommandParser(PlTokens in, ProgramBuilder program, RoutineDefinition routine) {
        this.in = in;
        this.program = program;
        this.routine = routine;
    }

    boolean atAssignment() {
        List<String> parts = in.dottedNames();
        if (parts.isEmpty()) return false;
        Token next = in.peek(2 * parts.size() - 1);
        return next.is(":") || next.is("=") || next.is("[");
    }

    PlStep statement() {
        int line = in.line();
        if (atAssignment()) return new PlStep(line, "assignment", assignment());
        if (in.atAny(CURSOR_WORDS)) throw in.unsupported("a cursor in PL/pgSQL (loop over the query with FOR)");
        String word = in.peek(0).text().toUpperCase(Locale.ROOT);
        Action action;
        if (in.accept("return")) action = returning();
        else if (in.accept("raise")) action = raise();
        else if (in.accept("assert"))
            action = new PlStep.Assert(expression(";", ","), in.accept(",") ? expression(";") : null);
        else if (in.accept("perform"))
            action = new PlStep.Run(new PlStep.Source(expression(";"), null), List.of(), false, true);
        else if (in.accept("execute")) action = execute();
        else if (in.accept("get")) action = diagnostics();
        else if (in.at("commit") || in.at("rollback")) action = endTransaction();
        else return new PlStep(line, "SQL statement", sql());
        return new PlStep(line, word, action);
    }

    private SqlFragment expression(String... stops) {
        return program.expression(in.textUntil(stops));
    }

    private Action assignment() {
        List<String> names = in.dottedNames();
        Reference target = target(names);
        if (!in.peek(2 * names.size() - 1).is("[")) {
            in.skipNames(names);
            if (!in.acceptAssignment()) throw in.expected("\":=\"");
            return new PlStep.Assign(target, expression(";"));
        }
        String part = in.textUntil(":", "=");
        if (!in.acceptAssignment()) throw in.expected("\":=\"");
        return new PlStep.Assign(target, program.fragment(part + " = " + in.textUntil(";"), true));
    }

    /** Takes names with commas between. */
    List<List<String>> targetNames() {
        List<List<String>> names = new ArrayList<>();
        do {
            List<String> parts = in.dottedNames();
            if (parts.isEmpty()) throw in.expected("a variable");
            in.skipNames(parts);
            names.add(parts);
        } while (in.accept(","));
        return names;
    }

    List<Reference> targets(List<List<String>> names) {
        return names.stream().map(this::target).toList();
    }

    private Reference target(List<String> parts) {
        Reference target = VariableScope.find(program.scope, parts);
        if (target == null) throw in.error("\"" + String.join(".", parts) + "\" is not a known variable");
        return assignable(target);
    }

    static Reference assignable(Reference target) {
        if (!target.variable().constant()) return target;
        throw new SengiException(
                ErrorConditions.ERROR_IN_ASSIGNMENT,
                "variable \"" + target.variable().name() + "\" is declared CONSTANT");
    }

    /** Any other statement, from which an {@code into} is taken out wherever it stands. */
    private Action sql() {
        List<Token> tokens = new ArrayList<>();
        List<Reference> targets = List.of();
        boolean strict = false;
        for (StatementEnd end = new StatementEnd(); !end.isAt(in.peek(0)); ) {
            if (in.atEnd()) throw in.expected(tokens.isEmpty() ? "\"end\"" : "\";\"");
            Token previous = tokens.isEmpty() ? null : tokens.get(tokens.size() - 1);
            if (previous == null
                    || previous.is("insert")
                    || previous.is("merge")
                    || end.definesRoutine()
                    || !in.accept("into")) {
                tokens.add(in.take());
                continue;
            }
            if (!targets.isEmpty()) throw in.error("INTO specified more than once");
            strict = in.accept("strict");
            targets = targets(targetNames());
        }
        if (tokens.isEmpty()) throw in.expected("a statement");
        return new PlStep.Run(new PlStep.Source(program.statement(in.textOf(tokens)), null), targets, strict, false);
    }

    private Action execute() {
        SqlFragment text = expression(";", "into", "using");
        List<SqlFragment> arguments = List.of();
        List<Reference> targets = List.of();
        boolean strict = false;
        while (true) {
            if (targets.isEmpty() && in.accept("into")) {
                strict = in.accept("strict");
                targets = targets(targetNames());
            } else if (arguments.isEmpty() && in.accept("using")) {
                arguments = expressions(";", ",", "into");
            } else {
                return new PlStep.Run(new PlStep.Source(text, arguments), targets, strict, true);
            }
        }
    }

    /** What follows the {@code execute} of a loop or of {@code return query}. */
    PlStep.Source dynamic(String stop) {
        SqlFragment text = expression(stop, "using");
        return new PlStep.Source(text, in.accept("using") ? expressions(stop, ",") : List.of());
    }

    private List<SqlFragment> expressions(String... stops) {
        List<SqlFragment> all = new ArrayList<>();
        do {
            all.add(expression(stops));
        } while (in.accept(","));
        return all;
    }

    private Action returning() {
        boolean hasOutputs = !routine.outputs().isEmpty();
        boolean variable =
                VariableScope.find(program.scope, List.of(in.peek(0).text())) != null && !routine.returnsSet();
        if (!variable && (in.at("next") || in.at("query"))) {
            if (!routine.returnsSet())
                throw mismatch(
                        "cannot use RETURN " + in.peek(0).text().toUpperCase(Locale.ROOT) + " in a non-SETOF function");
            if (in.accept("query"))
                return new PlStep.ReturnQuery(
                        in.accept("execute")
                                ? dynamic(";")
                                : new PlStep.Source(program.statement(in.textUntil(";")), null));
            in.expect("next");
            if (hasOutputs && !in.at(";"))
                throw mismatch("RETURN NEXT cannot have a parameter in function with OUT parameters");
            return new PlStep.ReturnNext(hasOutputs ? null : expression(";"));
        }
        if (!hasOutputs && !routine.returnsSet() && !routine.result().equals(RoutineType.VOID))
            return new PlStep.Return(expression(";"));
        if (in.at(";")) return new PlStep.Return(null);
        if (routine.procedure()) throw in.error("RETURN cannot have a parameter in a procedure");
        throw mismatch("RETURN cannot have a parameter in function "
                + (routine.returnsSet()
                        ? "returning set; use RETURN NEXT or RETURN QUERY"
                        : hasOutputs ? "with OUT parameters" : "returning void"));
    }

    private static SengiException mismatch(String message) {
        return new SengiException(SqlState.DATATYPE_MISMATCH, message);
    }

    private Action raise() {
        if (in.at(";")) return new PlStep.Reraise();
        Notice.Level level =
                in.atAny(LEVELS) ? Notice.Level.valueOf(in.take().text().toUpperCase(Locale.ROOT)) : null;
        if (level == null) in.accept("exception");
        String condition = null;
        List<String> pieces = List.of();
        List<SqlFragment> arguments = List.of();
        if (in.peek(0).kind() == Token.Kind.STRING) {
            pieces = piecesOf(in.string());
            if (in.accept(",")) arguments = expressions(";", ",", "using");
            if (arguments.size() != pieces.size() - 1)
                throw in.error("too " + (arguments.size() < pieces.size() ? "few" : "many")
                        + " parameters specified for RAISE");
        } else if (in.accept("sqlstate")) {
            condition = code();
        } else if (!in.at("using")) {
            condition = in.name();
            ErrorConditions.codesOf(condition);
        }
        Map<String, SqlFragment> options = new LinkedHashMap<>();
        for (boolean more = in.accept("using"); more; more = in.accept(",")) {
            if (!in.atAny(Raising.OPTIONS)) throw in.expected("an option of RAISE");
            String option = in.name();
            if (!in.acceptAssignment()) throw in.expected("\"=\"");
            if (options.put(option, expression(";", ",")) != null) throw Raising.repeated(option);
        }
        return new PlStep.Raise(level, condition, pieces, arguments, options);
    }

    /** What stands between a format's single percent signs. */
    private static List<String> piecesOf(String format) {
        List<String> pieces = new ArrayList<>();
        StringBuilder piece = new StringBuilder();
        for (int i = 0; i < format.length(); i++) {
            if (format.startsWith("%%", i)) {
                piece.append(format.charAt(i++));
            } else if (format.charAt(i) == '%') {
                pieces.add(piece.toString());
                piece.setLength(0);
            } else {
                piece.append(format.charAt(i));
            }
        }
        pieces.add(piece.toString());
        return pieces;
    }

    /** What follows the word {@code sqlstate}. */
    String code() {
        String code = in.string();
        if (!ErrorConditions.isCode(code))
            throw in.error(
                    "invalid SQLSTATE code \"" + Places.shortened(code) + "\"; it is five digits or capital letters");
        return code;
    }

    private Action diagnostics() {
        boolean stacked = !in.accept("current") && in.accept("stacked");
        in.expect("diagnostics");
        List<Reference> targets = new ArrayList<>();
        List<DiagnosticItem> items = new ArrayList<>();
        do {
            List<String> parts = in.dottedNames();
            if (parts.isEmpty()) throw in.expected("a variable");
            targets.add(target(parts));
            in.skipNames(parts);
            if (!in.acceptAssignment()) throw in.expected("\"=\"");
            String name = in.name().toUpperCase(Locale.ROOT);
            items.add(Stream.of(DiagnosticItem.values())
                    .filter(item -> item.name().equals(name)
                            && (item.isStacked() == stacked || item == DiagnosticItem.PG_CONTEXT))
                    .findFirst()
                    .orElseThrow(() -> in.error(
                            name + " is not an item of GET " + (stacked ? "STACKED" : "CURRENT") + " DIAGNOSTICS")));
        } while (in.accept(","));
        return new PlStep.Diagnostics(stacked, targets, items);
    }

    private Action endTransaction() {
        boolean commit = in.take().is("commit");
        if (in.at("and", "chain")) throw in.unsupported("AND CHAIN");
        in.accept("and", "no", "chain");
        return new PlStep.EndTransaction(commit);
    }
}
