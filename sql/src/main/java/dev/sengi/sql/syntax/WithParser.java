package dev.sengi.sql.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Reads {@code with} clauses. */
final class WithParser {
    private final Tokens in;
    private final Supplier<Statement.Planned> statements;
    private final List<String> mentioned = new ArrayList<>();
    private int itemCount;

    WithParser(Tokens in, Supplier<Statement.Planned> statements) {
        this.in = in;
        this.statements = statements;
    }

    /** Notes a name that was read as a table's. */
    void mention(String name) {
        if (itemCount > 0) mentioned.add(name);
    }

    /** Reads the clause and the statement that it stands before. */
    Statement.Planned before(Supplier<? extends Statement.Planned> body) {
        int outerItems = itemCount;
        int firstMention = mentioned.size();
        in.expect("with");
        boolean recursive = !in.peek(1).is("as") && !in.peek(1).is("(") && in.accept("recursive");
        List<With.Item> items = in.list(this::item);
        Statement.Planned statement = body.get();
        itemCount = outerItems;
        With with = new With(recursive, counted(items, mentioned.subList(firstMention, mentioned.size())));
        if (statement instanceof Select query && query.with() == null) return query.around(with, query.tail());
        if (statement instanceof Statement.Write write && !(write instanceof Statement.WriteWith))
            return new Statement.WriteWith(with, write);
        throw in.syntaxError("a statement can have only one WITH clause");
    }

    private static List<With.Item> counted(List<With.Item> items, List<String> names) {
        Map<String, Integer> counts = new HashMap<>();
        for (String name : names) counts.merge(name, 1, Integer::sum);
        return items.stream()
                .map(item -> new With.Item(
                        item.alias(),
                        item.materialized(),
                        item.body(),
                        counts.getOrDefault(item.alias().name(), 0)))
                .toList();
    }

    private With.Item item() {
        if (++itemCount > Limits.QUERIES_IN_WITH)
            throw Limits.tooComplex("WITH has more than " + Limits.QUERIES_IN_WITH + " queries");
        Select.Alias alias = new Select.Alias(in.name(), in.at("(") ? in.nameList() : List.of());
        in.expect("as");
        Boolean materialized = null;
        if (in.accept("materialized")) materialized = true;
        else if (in.accept("not", "materialized")) materialized = false;
        Statement.Planned body = in.parenthesized(statements);
        in.refuse("search");
        in.refuse("cycle");
        return new With.Item(alias, materialized, body, 0);
    }
}
