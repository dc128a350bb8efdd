package dev.sengi.sql.syntax;

import dev.sengi.schema.DataType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The text of a view's query, parsed, with the places where its tables and its select lists' items stand. */
public final class ViewSource {
    private final String text;
    private final Select query;
    private final IdentityHashMap<Object, Span> spans = new IdentityHashMap<>();

    /** A stretch of the text; the end is exclusive. */
    public record Span(int start, int end) {}

    private ViewSource(String text, TypeNames types) {
        this.text = text;
        Tokens in = new Tokens(text);
        in.recordSpans(spans);
        in.types = types;
        query = new QueryParser(in, Limits.NESTING).query();
        if (!in.at(Token.Kind.END)) throw in.expected("the end of the view");
    }

    public static ViewSource read(String text, TypeNames types) {
        return new ViewSource(text, types);
    }

    /** Where the text names types that are not built in. */
    public Map<Span, DataType> userTypes() {
        Map<Span, DataType> found = new TreeMap<>(Comparator.comparingInt(Span::start));
        spans.forEach((node, span) -> {
            if (node instanceof DataType type) found.put(span, type);
        });
        return found;
    }

    public static List<Token> tokensOf(String text) {
        Lexer lexer = new Lexer(text);
        List<Token> tokens = new ArrayList<>();
        for (Token token = lexer.next(); token.kind() != Token.Kind.END; token = lexer.next()) tokens.add(token);
        return tokens;
    }

    public String text() {
        return text;
    }

    public Select query() {
        return query;
    }

    /** Null for a node that was not written out. */
    public @Nullable Span spanOf(Object node) {
        return spans.get(node);
    }
}
