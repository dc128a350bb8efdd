package dev.sengi.sql.bind;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.StoredRoutine;
import dev.sengi.sql.catalog.ViewBody;
import dev.sengi.sql.syntax.Expr;
import dev.sengi.sql.syntax.Limits;
import dev.sengi.sql.syntax.Select;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Binds a new view's query to learn its columns and all that it reads, and makes its {@link ViewBody}. */
public final class ViewBinder {
    private final Session session;
    private final ViewSource source;
    private final List<Dependency> dependencies = new ArrayList<>();
    private final IdentityHashMap<Select.Table, Use> tables = new IdentityHashMap<>();
    private final IdentityHashMap<Select.Output, List<Field>> stars = new IdentityHashMap<>();

    /** What replaces each stretch of the text, by where that starts. */
    private final TreeMap<Integer, Edit> edits = new TreeMap<>();

    private record Use(CatalogObject relation, List<Source> sources) {}

    private record Edit(int end, String replacement) {}

    private ViewBinder(Session session, ViewSource source) {
        this.session = session;
        this.source = source;
    }

    /** The names are for the first columns. */
    public static Definition define(Session session, String query, List<String> names) {
        try {
            return new ViewBinder(session, ViewSource.read(withoutShorthand(query), session.catalog()::type))
                    .bind(names);
        } catch (StackOverflowError e) {
            throw Limits.outOfStack();
        }
    }

    /** Spells {@code table t} out, since that form has no room for aliases. */
    private static String withoutShorthand(String query) {
        List<Token> tokens = ViewSource.tokensOf(query);
        StringBuilder text = new StringBuilder(query);
        for (int i = tokens.size() - 1; i >= 0; i--) {
            boolean startsQuery = i == 0
                    || Stream.of("(", "union", "intersect", "except", "all", "distinct")
                            .anyMatch(tokens.get(i - 1)::is)
                    || (tokens.get(i - 1).is(")")
                            && i + 1 < tokens.size()
                            && !tokens.get(i + 1).is("from")
                            && !tokens.get(i + 1).is(","));
            if (startsQuery && tokens.get(i).is("table"))
                text.replace(tokens.get(i).start(), tokens.get(i).end(), "select * from");
        }
        return text.toString();
    }

    private Definition bind(List<String> names) {
        BindContext context = new BindContext(session, new DataType[0]);
        context.newView = this;
        List<Field> outputs =
                StatementBinder.query(context, null, source.query(), List.of()).columns();

        if (names.size() > outputs.size())
            throw new SengiException(SqlState.SYNTAX_ERROR, "CREATE VIEW specifies more column names than columns");
        List<Column> columns = new ArrayList<>();
        for (Field output : outputs)
            columns.add(Column.of(
                    columns.size() < names.size() ? names.get(columns.size()) : output.name(),
                    output.value().type()));
        return new Definition(ObjectKind.VIEW, body(), columns, dependencies);
    }

    /** Stands for a table, a view or a sequence in {@code from}. Nothing is planned, so only its columns matter. */
    Source sourceFor(BindContext context, Select.Table table, CatalogObject relation) {
        TableView stored = session.catalog().table(relation.id());
        Source made = stored != null
                ? Source.stored(table.alias(), context.newSlot(), stored).withSystemColumns(context)
                : Source.of(
                        table.alias(),
                        context.newSlot(),
                        new SourceRelation.ValuesList(List.of()),
                        List.copyOf(
                                ViewBody.columnsOf(relation, session.catalog()).values()));
        tables.computeIfAbsent(table, first -> new Use(relation, new ArrayList<>()))
                .sources
                .add(made);
        return made;
    }

    void noteStar(Select.Output star, List<Field> fields) {
        stars.put(star, fields);
    }

    /** The call's span starts at its parenthesis, so its name is the tokens before that. */
    void noteCall(Expr.Call call, StoredRoutine routine) {
        int place = placeOf(Dependency.on(routine.id()));
        ViewSource.Span span = source.spanOf(call);
        if (span == null) return;
        List<Token> before = ViewSource.tokensOf(source.text().substring(0, span.start()));
        int last = before.size() - 1;
        int first = last >= 2 && before.get(last - 1).is(".") ? last - 2 : last;
        edits.put(
                before.get(first).start(),
                new Edit(
                        before.get(last).end(),
                        new ViewBody.Reference(ViewBody.Form.FUNCTION, place, "function", Map.of()).encode()));
    }

    private String body() {
        List<Token> tokens = ViewSource.tokensOf(source.text());
        boolean closed = !expandStars() || tokens.stream().anyMatch(token -> token.is("natural"));
        Set<String> words = ViewBody.bareWordsIn(source.text());
        stars.values().forEach(fields -> fields.forEach(field -> words.add(field.name())));
        tables.keySet().stream()
                .sorted(Comparator.comparingInt(table -> spanOf(table).start()))
                .forEach(table -> {
                    ViewSource.Span span = spanOf(table);
                    edits.put(
                            span.start(),
                            new Edit(span.end(), reference(table, closed, words).encode()));
                });
        source.userTypes().forEach((span, type) -> {
            int place =
                    placeOf(Dependency.on(requireNonNull(EnumLabels.in(type)).id()));
            edits.put(
                    span.start(),
                    new Edit(span.end(), new ViewBody.Reference(ViewBody.Form.TYPE, place, "type", Map.of()).encode()));
        });
        for (int i = 0; i + 3 < tokens.size(); i++) editAt(tokens.subList(i, i + 4));
        StringBuilder body = new StringBuilder();
        int at = 0;
        for (Map.Entry<Integer, Edit> edit : edits.entrySet()) {
            if (edit.getKey() < at) continue;
            body.append(source.text(), at, edit.getKey()).append(edit.getValue().replacement);
            at = edit.getValue().end;
        }
        return body.append(source.text().substring(at)).toString();
    }

    private ViewSource.Span spanOf(Select.Table table) {
        ViewSource.Span span = source.spanOf(table);
        if (span == null)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED, "a view can read a table only in FROM, and cannot change one");
        return span;
    }

    /** Spells each star out, so that it keeps its meaning. Returns false if one stands for two columns of one name. */
    private boolean expandStars() {
        boolean all = true;
        for (Map.Entry<Select.Output, List<Field>> star : stars.entrySet()) {
            ViewSource.Span span = source.spanOf(star.getKey());
            if (span == null) continue;
            String table = ((Expr.Star) star.getKey().value()).table();
            List<String> names = star.getValue().stream()
                    .map(field -> (table == null ? "" : Names.quote(table) + ".") + Names.quote(field.name()))
                    .toList();
            if (Set.copyOf(names).size() < names.size()) all = false;
            else edits.put(span.start(), new Edit(span.end(), padded(span, String.join(", ", names))));
        }
        return all;
    }

    /** A star needs no space around it, but names do. */
    private String padded(ViewSource.Span span, String names) {
        String text = source.text();
        return (Character.isLetter(text.charAt(span.start() - 1)) ? " " : "")
                + names
                + (span.end() < text.length() && Character.isLetter(text.charAt(span.end())) ? " " : "");
    }

    private ViewBody.Reference reference(Select.Table table, boolean closed, Set<String> words) {
        Use use = requireNonNull(tables.get(table));
        if (closed && use.sources.stream().anyMatch(Source::showsVersions)) {
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a system column is not supported in a view with NATURAL JOIN, or with a * over two columns of one name");
        }
        int relation = placeOf(Dependency.on(use.relation.id()));
        Map<String, Integer> columns = new LinkedHashMap<>();
        int index = 0;
        for (int number : ViewBody.columnsOf(use.relation, session.catalog()).keySet()) {
            int column = index++;
            String name = use.sources.get(0).fields.get(column).name();
            if (use.sources.stream().anyMatch(each -> each.reads(column)))
                columns.put(name, placeOf(new Dependency(use.relation.id(), number)));
            else if (words.contains(name)) columns.putIfAbsent(name, ViewBody.UNUSED);
        }
        return new ViewBody.Reference(
                closed ? ViewBody.Form.CLOSED_TABLE : ViewBody.Form.TABLE,
                relation,
                table.alias().name(),
                columns);
    }

    /** Looks for the sequence of a {@code nextval}, and for a schema before a column's table, which a move would outdate. */
    private void editAt(List<Token> four) {
        Token first = four.get(0);
        Token third = four.get(2);
        if (four.get(1).is(".") && four.get(3).is(".")) {
            requireOneRelationCalled(third.text());
            edits.putIfAbsent(first.start(), new Edit(third.start(), ""));
        }
        if (SequenceReferences.FUNCTIONS.stream().anyMatch(first::is)
                && four.get(1).is("(")
                && third.kind() == Token.Kind.STRING
                && !four.get(3).is("||")) {
            int place = placeOf(Dependency.on(session.sequences().find(third.text())));
            edits.put(
                    third.start(),
                    new Edit(
                            third.end(),
                            new ViewBody.Reference(ViewBody.Form.STRING, place, first.text(), Map.of()).encode()));
        }
    }

    private void requireOneRelationCalled(String alias) {
        long namesakes = tables.entrySet().stream()
                .filter(table -> table.getKey().alias().name().equals(alias))
                .map(table -> table.getValue().relation.id())
                .distinct()
                .count();
        if (namesakes > 1)
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    "a view cannot tell two relations called \"" + alias
                            + "\" apart by their schemas. Give them aliases.");
    }

    private int placeOf(Dependency dependency) {
        if (!dependencies.contains(dependency)) dependencies.add(dependency);
        return dependencies.indexOf(dependency);
    }
}
