package dev.sengi.sql.syntax;

import dev.sengi.schema.DataType;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the functions of text that SQL writes with key words, as the plain calls that they stand for. */
final class TextSyntax {
    private static final Set<String> NORMAL_FORMS = Words.set("nfc nfd nfkc nfkd");

    private final Tokens in;
    private final ExpressionParser expressions;

    TextSyntax(Tokens in, ExpressionParser expressions) {
        this.in = in;
        this.expressions = expressions;
    }

    /** Reads such a call, if one comes next. */
    @Nullable
    Expr call() {
        if (in.accept("trim")) return in.parenthesized(this::trim);
        if (in.accept("substring")) return in.parenthesized(this::substring);
        if (in.accept("position")) return in.parenthesized(this::position);
        if (in.accept("overlay")) return in.parenthesized(this::overlay);
        return in.accept("normalize") ? in.parenthesized(this::normalize) : null;
    }

    /** Reads what follows {@code is} or {@code is not}, if that asks about a normal form. */
    @Nullable
    Expr normalized(Expr value) {
        if (!in.atAny(NORMAL_FORMS) && !in.at("normalized")) return null;
        Expr form = in.at("normalized") ? new Expr.Constant(null, "NFC") : normalForm();
        in.expect("normalized");
        return plain("is_normalized", value, form);
    }

    /** {@code similar to}, from the text, the pattern and perhaps an escape. */
    static Expr similar(List<Expr> parts, boolean negated) {
        Expr regex = new Expr.Call("similar_to_escape", parts.subList(1, parts.size()), false);
        return Expr.operator(negated ? "!~" : "~", parts.get(0), regex);
    }

    private Expr trim() {
        String name = in.accept("leading") ? "ltrim" : in.accept("trailing") ? "rtrim" : "btrim";
        if (name.equals("btrim")) in.accept("both");
        Expr characters = in.at("from") ? null : expressions.expression();
        boolean charactersFirst = in.accept("from");
        Expr first = charactersFirst || characters == null ? expressions.expression() : characters;
        if (charactersFirst && characters != null) return plain(name, first, characters);
        return in.accept(",") ? plain(name, first, expressions.expression()) : plain(name, first);
    }

    private Expr substring() {
        Expr text = expressions.expression();
        if (in.accept("for")) {
            Expr count = expressions.expression();
            return plain(
                    "substring", text, in.accept("from") ? expressions.expression() : OperandParser.number("1"), count);
        }
        if (!in.accept(",") && !in.accept("similar")) in.expect("from");
        Expr start = expressions.expression();
        if (!in.accept(",") && !in.accept("for") && !in.accept("escape"))
            return plain("substring", text, asPattern(start));
        Expr count = expressions.expression();
        return plain("substring", text, isQuoted(count) ? asPattern(start) : start, count);
    }

    /** In a stored expression, a quoted string without a type is a position. */
    private static Expr asPattern(Expr argument) {
        return isQuoted(argument) ? new Expr.Cast(argument, DataType.TEXT) : argument;
    }

    private static boolean isQuoted(Expr argument) {
        return argument instanceof Expr.Constant constant && constant.type() == null && constant.text() != null;
    }

    private Expr position() {
        Expr sought = expressions.beforeMatch();
        in.expect("in");
        return plain("position", expressions.expression(), sought);
    }

    private Expr overlay() {
        List<Expr> arguments = new ArrayList<>(List.of(expressions.expression()));
        for (String word : List.of("placing", "from", "for")) {
            if (!in.accept(word) && !in.accept(",")) break;
            arguments.add(expressions.expression());
        }
        return new Expr.Call("overlay", arguments, false);
    }

    private Expr normalize() {
        Expr text = expressions.expression();
        return in.accept(",") ? plain("normalize", text, normalForm()) : plain("normalize", text);
    }

    private Expr normalForm() {
        if (!in.atAny(NORMAL_FORMS)) throw in.expected("NFC, NFD, NFKC or NFKD");
        return new Expr.Constant(null, in.take().text().toUpperCase(Locale.ROOT));
    }

    private static Expr plain(String name, Expr... arguments) {
        return new Expr.Call(name, List.of(arguments), false);
    }
}
