package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Reads the {@code declare} section of one block. */
final class DeclarationParser {
    private final PlTokens in;
    private final ProgramBuilder program;
    private final Set<String> declared = new HashSet<>();

    DeclarationParser(PlTokens in, ProgramBuilder program) {
        this.in = in;
        this.program = program;
    }

    List<PlStep> declarations() {
        List<PlStep> steps = new ArrayList<>();
        while (!in.at("begin")) {
            if (in.accept("declare")) continue;
            int line = in.line();
            String name = in.name();
            if (!declared.add(name)) throw in.error("duplicate declaration at or near \"" + name + "\"");
            if (in.accept("alias", "for")) alias(name);
            else steps.add(new PlStep(line, "the declaration of " + name, variable(name)));
            in.expect(";");
        }
        return steps;
    }

    private void alias(String name) {
        List<String> parts = in.dottedNames();
        VariableScope.Reference other = parts.isEmpty() ? null : VariableScope.find(program.scope, parts);
        if (other == null || other.field() != null)
            throw new SengiException(
                    SqlState.UNDEFINED_OBJECT, "variable \"" + String.join(".", parts) + "\" does not exist");
        in.skipNames(parts);
        program.alias(name, other.variable());
    }

    private PlStep.Action variable(String name) {
        if (in.at("cursor") || in.at("scroll") || in.at("no", "scroll") || in.at("refcursor"))
            throw in.unsupported("a cursor in PL/pgSQL (loop over the query with FOR)");
        boolean constant = in.accept("constant");
        Variable.TypeSource type = type();
        if (in.accept("collate")) {
            String collation = in.name();
            if (!Set.of("C", "POSIX", "default").contains(collation))
                throw in.unsupported("the collation \"" + collation + "\"");
        }
        boolean notNull = in.accept("not", "null");
        SqlFragment value =
                in.accept("default") || in.acceptAssignment() ? program.expression(in.textUntil(";")) : null;
        if (notNull && value == null)
            throw new SengiException(
                    SqlState.NULL_VALUE_NOT_ALLOWED,
                    "variable \"" + name + "\" must have a default value, since it's declared NOT NULL");
        return new PlStep.Initialize(program.alias(name, program.hidden(name, type, constant, notNull)), value);
    }

    private Variable.TypeSource type() {
        List<String> parts = in.dottedNames();
        if (parts.isEmpty()) throw in.expected("a type");
        int after = 2 * parts.size() - 1;
        VariableScope.Reference other =
                in.peek(after).is("%") && in.peek(after + 1).is("type")
                        ? VariableScope.find(program.scope, parts)
                        : null;
        Variable.Written written = new Variable.Written(in.textUntil(";", ":", "=", "default", "not", "collate"));
        return other == null ? written : new Variable.Like(other, written);
    }
}
