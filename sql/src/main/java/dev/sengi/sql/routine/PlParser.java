package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.routine.PlStep.Action;
import dev.sengi.sql.routine.PlStep.Branch;
import dev.sengi.sql.routine.VariableScope.Reference;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.Token;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the structure of a body in PL/pgSQL: blocks, choices and loops. {@link PlCommandParser} reads the rest. */
final class PlParser {
    private static final Set<String> LIST_ENDS = Set.of("end", "else", "elsif", "elseif", "when", "exception");

    private final PlTokens in;
    private final ProgramBuilder program;
    private final PlCommandParser commands;

    /** The blocks and loops around the present place, the innermost last. */
    private final List<Enclosing> enclosing = new ArrayList<>();

    private int numbers;
    private int depth;

    private record Enclosing(
            int number,
            String label,
            boolean loop,
            @Nullable VariableScope outerScope) {}

    private PlParser(String name, RoutineDefinition routine) {
        in = new PlTokens(routine.options().get(RoutineOptions.Option.SOURCE));
        program = new ProgramBuilder(name, routine);
        commands = new PlCommandParser(in, program, routine);
    }

    static Program parse(String name, RoutineDefinition routine) {
        PlParser parser = new PlParser(name, routine);
        try {
            return parser.program();
        } catch (SengiException e) {
            throw Places.added(e, "compilation of PL/pgSQL function \"" + name + "\" near line " + parser.in.line());
        }
    }

    private Program program() {
        Variables.Conflict onConflict = Variables.Conflict.ERROR;
        while (in.accept("#")) {
            if (in.accept("variable_conflict", "use_column")) onConflict = Variables.Conflict.USE_COLUMN;
            else if (in.accept("variable_conflict", "use_variable")) onConflict = Variables.Conflict.USE_VARIABLE;
            else if (in.accept("print_strict_params")) in.name();
            else in.expect("variable_conflict", "error");
        }
        int line = in.line();
        PlStep body = new PlStep(line, "statement block", block(label()));
        in.accept(";");
        if (!in.atEnd()) throw in.expected("the end of the function");
        return program.build(body, onConflict);
    }

    private String label() {
        if (!in.accept("<<")) return "";
        String label = in.name();
        in.expect(">>");
        return label;
    }

    private int enter(String label, boolean loop) {
        enclosing.add(new Enclosing(++numbers, label, loop, program.scope));
        program.label = label;
        return numbers;
    }

    /** Takes the label that may follow {@code end} or {@code end loop}. */
    private void leave() {
        Enclosing left = enclosing.remove(enclosing.size() - 1);
        program.scope = left.outerScope;
        String label = in.nameAt(0) == null ? left.label : in.name();
        if (!label.equals(left.label)) throw in.error("end label \"" + label + "\" is not that of its block or loop");
    }

    private Action block(String label) {
        int number = enter(label, false);
        List<PlStep> declarations = in.at("declare") ? new DeclarationParser(in, program).declarations() : List.of();
        in.expect("begin");
        List<PlStep> body = statements();
        program.label = label;
        PlStep.Handlers handlers = in.accept("exception") ? handlers() : null;
        in.expect("end");
        leave();
        return new PlStep.Block(number, declarations, body, handlers);
    }

    private PlStep.Handlers handlers() {
        Variable state = program.declare("sqlstate", new Variable.Known(DataType.TEXT));
        Variable message = program.declare("sqlerrm", new Variable.Known(DataType.TEXT));
        List<PlStep.Handler> handlers = new ArrayList<>();
        do {
            in.expect("when");
            List<String> conditions = new ArrayList<>();
            do {
                if (in.accept("sqlstate")) conditions.add(commands.code());
                else if (in.accept(ErrorConditions.OTHERS)) conditions.add(ErrorConditions.OTHERS);
                else conditions.addAll(ErrorConditions.codesOf(in.name()));
            } while (in.accept("or"));
            in.expect("then");
            handlers.add(new PlStep.Handler(conditions, statements()));
        } while (in.at("when"));
        return new PlStep.Handlers(handlers, state, message);
    }

    private List<PlStep> statements() {
        if (++depth > Limits.NESTING)
            throw new SengiException(
                    SqlState.STATEMENT_TOO_COMPLEX,
                    "statements are nested more than " + Limits.NESTING + " deep; split the function");
        List<PlStep> steps = new ArrayList<>();
        while (commands.atAssignment() || !in.atAny(LIST_ENDS)) {
            if (in.accept("null", ";")) continue;
            steps.add(statement());
            in.expect(";");
        }
        depth--;
        return steps;
    }

    private PlStep statement() {
        String label = label();
        int line = in.line();
        if (label.isEmpty() && commands.atAssignment()) return commands.statement();
        if (in.at("declare") || in.at("begin")) return new PlStep(line, "statement block", block(label));
        String word = in.peek(0).text().toUpperCase(Locale.ROOT);
        if (in.at("loop") || in.at("while") || in.at("for") || in.at("foreach"))
            return new PlStep(line, word, loop(label));
        if (!label.isEmpty()) throw in.expected("a block or a loop after a label");
        if (in.accept("if")) return new PlStep(line, word, conditional());
        if (in.accept("case")) return new PlStep(line, word, choice());
        if (in.at("exit") || in.at("continue"))
            return new PlStep(line, word, jump(in.take().is("continue")));
        return commands.statement();
    }

    private Branch branch(UnaryOperator<String> test) {
        SqlFragment condition = program.expression(test.apply(in.textUntil("then")));
        in.expect("then");
        return new Branch(condition, statements());
    }

    private Action conditional() {
        List<Branch> branches = new ArrayList<>();
        do {
            branches.add(branch(UnaryOperator.identity()));
        } while (in.accept("elsif") || in.accept("elseif"));
        List<PlStep> otherwise = in.accept("else") ? statements() : List.of();
        in.expect("end", "if");
        return new PlStep.Choose(null, branches, otherwise);
    }

    private Action choice() {
        PlStep.Assign subject = null;
        UnaryOperator<String> test = UnaryOperator.identity();
        if (!in.at("when")) {
            SqlFragment value = program.expression(in.textUntil("when"));
            String name = "case " + ++numbers;
            subject = new PlStep.Assign(
                    new Reference(program.declare(name, new Variable.Known(DataType.RECORD)), null), value);
            test = values -> Names.quote(name) + " in (" + values + ")";
        }
        List<Branch> branches = new ArrayList<>();
        do {
            in.expect("when");
            branches.add(branch(test));
        } while (in.at("when"));
        List<PlStep> otherwise = in.accept("else") ? statements() : null;
        in.expect("end", "case");
        return new PlStep.Choose(subject, branches, otherwise);
    }

    private Action loop(String label) {
        int number = enter(label, true);
        PlStep.Iteration iteration;
        if (in.accept("for")) iteration = forIteration();
        else if (in.accept("foreach")) iteration = elements();
        else iteration = new PlStep.While(in.accept("while") ? program.expression(in.textUntil("loop")) : null);
        in.expect("loop");
        List<PlStep> body = statements();
        in.expect("end", "loop");
        leave();
        return new PlStep.Loop(number, iteration, body);
    }

    /** Only the two dots tell a count, whose variable is new, from a query, whose targets are declared. */
    private PlStep.Iteration forIteration() {
        List<List<String>> names = commands.targetNames();
        in.expect("in");
        if (in.accept("execute")) return new PlStep.EachRow(commands.targets(names), commands.dynamic("loop"));
        boolean reverse = in.accept("reverse");
        List<Token> first = in.until("loop", "..");
        if (!in.accept("..")) {
            if (reverse) throw in.error("cannot specify REVERSE in query FOR loop");
            return new PlStep.EachRow(
                    commands.targets(names), new PlStep.Source(program.statement(in.textOf(first)), null));
        }
        if (names.size() > 1 || names.get(0).size() > 1)
            throw in.error("integer FOR loop must have only one target variable");
        SqlFragment from = program.expression(in.textOf(first));
        SqlFragment to = program.expression(in.textUntil("loop", "by"));
        SqlFragment step = in.accept("by") ? program.expression(in.textUntil("loop")) : null;
        return new PlStep.Count(
                program.declare(names.get(0).get(0), new Variable.Known(DataType.INTEGER)), from, to, step, reverse);
    }

    private PlStep.Iteration elements() {
        List<Reference> targets = commands.targets(commands.targetNames());
        boolean sliced = false;
        if (in.accept("slice")) {
            String dimensions =
                    in.peek(0).kind() == Token.Kind.NUMBER ? in.take().text() : "";
            sliced = dimensions.equals("1");
            if (!sliced && !dimensions.equals("0")) throw in.unsupported("a slice of more than one dimension");
        }
        in.expect("in", "array");
        return new PlStep.EachElement(targets, program.expression(in.textUntil("loop")), sliced);
    }

    private Action jump(boolean continues) {
        String label = in.at("when") || in.at(";") ? null : in.name();
        SqlFragment condition = in.accept("when") ? program.expression(in.textUntil(";")) : null;
        for (int i = enclosing.size() - 1; i >= 0; i--) {
            Enclosing target = enclosing.get(i);
            if (label == null ? !target.loop : !target.label.equals(label)) continue;
            if (continues && !target.loop) throw in.error("block label \"" + label + "\" cannot be used in CONTINUE");
            return new PlStep.Jump(target.number, continues, condition);
        }
        throw in.error(
                label == null
                        ? "EXIT and CONTINUE cannot be used outside a loop"
                        : "there is no label \"" + label + "\" attached to any block or loop enclosing this statement");
    }
}
