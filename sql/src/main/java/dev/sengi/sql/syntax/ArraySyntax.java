package dev.sengi.sql.syntax;

import dev.sengi.expression.Subscripts;
import dev.sengi.schema.DataType;
import dev.sengi.sql.syntax.Token.Kind;
import java.util.ArrayList;
import java.util.List;

/** Reads what has square brackets: array types, constructors and subscripts. */
final class ArraySyntax {
    private ArraySyntax() {}

    /** The type, or its array if brackets or {@code array} follow. As in PostgreSQL, a size means nothing. */
    static DataType typeSuffix(Tokens in, DataType element) {
        boolean word = in.accept("array");
        if (!word && !in.at("[")) return element;
        // As in PostgreSQL, neither the sizes nor the number of brackets are part of the type.
        while (in.accept("[")) {
            if (word || in.at(Kind.NUMBER)) in.integer();
            in.expect("]");
            if (word) break;
        }
        return DataType.arrayOf(element);
    }

    /** What follows the word {@code array}, from its bracket. */
    static Expr constructor(Tokens in, ExpressionParser expressions) {
        in.expect("[");
        if (in.at("[")) throw in.unsupported("an array of more than one dimension");
        List<Expr> elements = in.at("]") ? List.of() : in.list(expressions::expression);
        in.expect("]");
        return new Expr.Operator(Subscripts.CONSTRUCTOR, elements);
    }

    /** A cast. That of a constructor applies to each element, so they need no type in common and there may be none. */
    static Expr cast(Expr value, DataType type) {
        if (!type.isArray()
                || !(value instanceof Expr.Operator array)
                || !array.name().equals(Subscripts.CONSTRUCTOR)) {
            return new Expr.Cast(value, type);
        }
        if (array.operands().isEmpty()) return new Expr.Cast(value, type);
        return new Expr.Operator(
                array.name(),
                array.operands().stream()
                        .<Expr>map(each -> new Expr.Cast(each, type.elementType()))
                        .toList());
    }

    /** One pair of brackets or more after the container. */
    static Expr.Operator subscripts(Tokens in, ExpressionParser expressions, Expr container) {
        List<Expr> operands = new ArrayList<>(List.of(container));
        for (boolean first = true; in.accept("["); first = false) {
            boolean from = !in.at(":");
            if (from) operands.add(expressions.expression());
            if (in.accept(":")) {
                boolean to = !in.at("]");
                if (to) operands.add(expressions.expression());
                in.expect("]");
                if (!first || in.at("[")) throw in.unsupported("a slice of more than one dimension");
                return new Expr.Operator(Subscripts.slice(from, to), operands);
            }
            in.expect("]");
        }
        return new Expr.Operator(Subscripts.ELEMENT, operands);
    }

    /** Reads {@code [...] = value}, as an expression that gives the whole container with that part replaced. */
    static Expr assignment(Tokens in, ExpressionParser expressions, Expr container) {
        Expr.Operator part = subscripts(in, expressions, container);
        in.expect("=");
        if (in.at("default")) throw in.unsupported("setting a part of a value to DEFAULT");
        List<Expr> operands = new ArrayList<>(part.operands());
        operands.add(expressions.expression());
        return new Expr.Operator(Subscripts.assigning(part.name()), operands);
    }
}
