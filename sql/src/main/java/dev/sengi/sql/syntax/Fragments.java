package dev.sengi.sql.syntax;

import dev.sengi.schema.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;

/** Reads the pieces of SQL that functions and triggers hold, with the types that exist when they run. */
public final class Fragments {
    private Fragments() {}

    public static Statement statement(String text, TypeNames types) {
        Tokens in = new Tokens(text);
        in.types = types;
        return new Parser(in).wholeStatement();
    }

    public static Expr expression(String text, TypeNames types) {
        return whole(text, types, (in, expressions) -> expressions.expression());
    }

    /** A trigger's condition as a tree, in which a column is named as in {@code new.price}. */
    public static Expression overRows(String text, TypeNames types) {
        return StoredExpressions.overRows(expression(text, types));
    }

    /** Reads {@code container[...] = value}, as the container with that part replaced. */
    public static Expr partAssignment(String text, TypeNames types) {
        return whole(text, types, (in, expressions) -> {
            String first = in.label();
            Expr container = in.accept(".") ? new Expr.Name(first, in.label()) : new Expr.Name(null, first);
            return ArraySyntax.assignment(in, expressions, container);
        });
    }

    /** Reads a function's name, perhaps with its parameters. */
    public static RoutineStatement.Target routine(String text) {
        return whole(text, TypeNames.NONE, (in, expressions) -> new RoutineParser(in, expressions).target());
    }

    private static <T> T whole(String text, TypeNames types, BiFunction<Tokens, ExpressionParser, T> reader) {
        Tokens in = new Tokens(text);
        in.types = types;
        T read = reader.apply(in, new QueryParser(in, Limits.NESTING).expressions());
        if (!in.at(Token.Kind.END)) throw in.expected("the end of the expression");
        return read;
    }

    /** The statements of a text. Their {@code $1} becomes the name {@code "$1"}, which a variable answers to. */
    public static List<String> split(String text) {
        List<String> statements = new ArrayList<>();
        List<Token> tokens = new ArrayList<>();
        StatementEnd end = new StatementEnd();
        Lexer lexer = new Lexer(text);
        while (true) {
            Token token = lexer.next();
            if (token.kind() != Token.Kind.END && !end.isAt(token)) {
                tokens.add(token);
                continue;
            }
            if (!tokens.isEmpty()) statements.add(textOf(text, tokens));
            if (token.kind() == Token.Kind.END) return statements;
            tokens.clear();
            end = new StatementEnd();
        }
    }

    /** The text of some tokens, as {@link #split} gives it. Where tokens have been left out there is a space. */
    public static String textOf(String source, List<Token> tokens) {
        StringBuilder text = new StringBuilder();
        StatementEnd statement = new StatementEnd();
        int previousEnd = tokens.get(0).start();
        for (Token token : tokens) {
            statement.isAt(token);
            String gap = source.substring(previousEnd, token.start());
            text.append(gap.isBlank() || new Lexer(gap).next().kind() == Token.Kind.END ? gap : " ");
            boolean variable = token.kind() == Token.Kind.NUMBERED_PARAMETER
                    && !statement.definesRoutine()
                    && !tokens.get(0).is("prepare");
            if (variable) text.append(" \"$").append(token.text()).append("\" ");
            else text.append(source, token.start(), token.end());
            previousEnd = token.end();
        }
        return text.toString();
    }
}
