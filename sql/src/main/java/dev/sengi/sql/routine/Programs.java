package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Definition;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.catalog.RoutineDefinition;
import dev.sengi.sql.catalog.RoutineType;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.Lexer;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.ViewSource;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/** Parses bodies in either language, and keeps them for as long as the catalog keeps their definitions. */
final class Programs {
    /** The Java API opens a session for each transaction, so a session is no place for these. */
    private static final Map<Definition, Named> PARSED = Collections.synchronizedMap(new WeakHashMap<>());

    private record Named(String name, Program program) {}

    private Programs() {}

    static Program of(StoredRoutine routine) {
        String name = routine.object().name();
        Named known = PARSED.get(routine.stored());
        if (known != null && known.name.equals(name)) return known.program;
        Program program = parse(name, routine.definition());
        PARSED.put(routine.stored(), new Named(name, program));
        return program;
    }

    static Program parse(String name, RoutineDefinition routine) {
        if (!routine.isSql()) return PlParser.parse(name, routine);
        ProgramBuilder program = new ProgramBuilder(name, routine);
        List<String> statements = statementsOf(routine.options());
        if (statements.isEmpty() && !routine.result().equals(RoutineType.VOID))
            throw SqlResults.mismatch("the function has no statement");
        List<PlStep> steps = new ArrayList<>();
        for (String text : statements) {
            SqlFragment fragment = program.statement(text);
            boolean concludes =
                    steps.size() == statements.size() - 1 && !routine.result().equals(RoutineType.VOID);
            steps.add(new PlStep(
                    steps.size() + 1,
                    "",
                    concludes
                            ? new PlStep.Conclude(fragment)
                            : new PlStep.Run(new PlStep.Source(fragment, null), List.of(), false, true)));
        }
        return program.build(
                new PlStep(1, "", new PlStep.Block(0, List.of(), steps, null)), Variables.Conflict.USE_COLUMN);
    }

    private static List<String> statementsOf(RoutineOptions options) {
        String standard = options.get(RoutineOptions.Option.STANDARD_BODY);
        if (standard.isEmpty()) return Fragments.split(options.get(RoutineOptions.Option.SOURCE));
        List<Token> tokens = ViewSource.tokensOf(standard);
        if (tokens.get(0).is("begin")) {
            Token last = tokens.get(tokens.size() - 1);
            if (!last.is("end"))
                throw new SengiException(SqlState.SYNTAX_ERROR, "BEGIN ATOMIC must be last, and must close with END");
            standard = standard.substring(tokens.get(1).end(), last.start());
        }
        return Fragments.split(standard).stream()
                .map(text -> new Lexer(text).next().is("return") ? "select" + text.substring("return".length()) : text)
                .toList();
    }
}
