package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.TableView;
import dev.sengi.sql.syntax.Token;
import dev.sengi.sql.syntax.ViewSource;
import dev.sengi.type.Names;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The body of a view's {@link Definition}: its query's text, with a reference in place of each relation's name. Zero
 * characters, which SQL cannot hold, part text from references. A reference is a list of quoted names: its form, the
 * relation's place among the dependencies, its alias, and then a place and a name for each column that is used.
 *
 * <p>{@link #toSql} writes the relations' present names back in, with aliases that give tables and columns the names by
 * which the text knows them. So a rename changes no view.
 */
public final class ViewBody {
    private static final String BOUNDARY = "\0";

    /** The place of a column that the text has a word for, yet does not use. */
    public static final int UNUSED = -1;

    private ViewBody() {}

    /** How a relation is referred to. The names are part of the format. */
    public enum Form {
        /** In {@code from}. */
        TABLE,
        /** In {@code from}, where any column that is added would take part, as in a natural join. */
        CLOSED_TABLE,
        /** As the name of a type. */
        TYPE,
        /** As the name of a stored function. */
        FUNCTION,
        /** As the string that {@code nextval} takes. */
        STRING
    }

    /**
     * One mention of a relation.
     *
     * @param columns the place among the dependencies of each column, by the name that the text knows it by
     */
    public record Reference(Form form, int relation, String alias, Map<String, Integer> columns) {
        /** As it stands in a body. */
        public String encode() {
            List<String> fields = new ArrayList<>(List.of(form.name(), String.valueOf(relation), alias));
            columns.forEach((name, place) -> fields.addAll(List.of(String.valueOf(place), name)));
            return fields.stream().map(Names::quote).collect(Collectors.joining(",", BOUNDARY, BOUNDARY));
        }

        static Reference decode(String text) {
            List<String> fields = requireNonNull(WrittenNames.split(text, ','));
            Map<String, Integer> columns = new LinkedHashMap<>();
            for (int i = 3; i < fields.size(); i += 2) columns.put(fields.get(i + 1), Integer.valueOf(fields.get(i)));
            return new Reference(Form.valueOf(fields.get(0)), Integer.parseInt(fields.get(1)), fields.get(2), columns);
        }
    }

    /** The query as it reads today. Unless all names are to be qualified, those on the search path are not. */
    public static String toSql(Definition view, CatalogView catalog, boolean qualifyAll) {
        String[] pieces = view.body().split(BOUNDARY, -1);
        Set<String> words = new HashSet<>();
        for (int i = 0; i < pieces.length; i += 2) words.addAll(bareWordsIn(pieces[i]));
        for (int i = 1; i < pieces.length; i += 2) {
            Reference reference = Reference.decode(pieces[i]);
            CatalogObject relation =
                    catalog.object(view.dependencies().get(reference.relation).objectId());
            if (relation == null)
                throw new SengiException(
                        SqlState.UNDEFINED_TABLE, "the view has been dropped, with a relation that it reads");
            // A word of the text may be the name of a `with` query, which would hide the table.
            boolean qualify = qualifyAll
                    || reference.form == Form.TYPE
                    || reference.form == Form.FUNCTION
                    || (words.contains("with") && words.contains(relation.name()));
            String name = WrittenNames.write(qualify ? relation.qualifiedName() : catalog.visibleName(relation));
            if (reference.form == Form.TYPE || reference.form == Form.FUNCTION) {
                pieces[i] = name;
                continue;
            }
            pieces[i] = reference.form == Form.STRING
                    ? Expressions.toSql(new Expression.Literal(null, name))
                    : fromItem(
                            reference,
                            name,
                            relation.name(),
                            namesFor(reference, view, columnsOf(relation, catalog)),
                            words);
        }
        return String.join("", pieces);
    }

    /** The words that could be taken for a column of any table. */
    public static Set<String> bareWordsIn(String text) {
        Set<String> words = new HashSet<>();
        boolean afterDot = false;
        for (Token token : ViewSource.tokensOf(text)) {
            if (!afterDot && (token.kind() == Token.Kind.WORD || token.kind() == Token.Kind.QUOTED_NAME))
                words.add(token.text());
            afterDot = token.is(".");
        }
        return words;
    }

    /** A relation's columns, by number. */
    public static Map<Integer, Column> columnsOf(CatalogObject relation, CatalogView catalog) {
        TableView table = catalog.table(relation.id());
        Definition view = catalog.definition(relation.id());
        List<Column> columns = table != null
                ? table.columns()
                : view != null
                        ? view.columns()
                        : relation.kind() == ObjectKind.SEQUENCE ? SequenceTable.COLUMNS : List.of();
        Map<Integer, Column> numbered = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++)
            numbered.put(table == null ? i + 1 : table.columnNumber(i), columns.get(i));
        return numbered;
    }

    /** For each column in order, by its present name, the name that the text uses; empty if it uses none. */
    private static Map<String, String> namesFor(Reference reference, Definition view, Map<Integer, Column> columns) {
        Map<Integer, String> written = new HashMap<>();
        reference.columns.forEach((name, place) -> {
            if (place != UNUSED) written.put(view.dependencies().get(place).columnNumber(), name);
        });
        Map<String, String> names = new LinkedHashMap<>();
        columns.forEach((number, column) -> names.put(column.name(), written.getOrDefault(number, "")));
        return names;
    }

    private static String fromItem(
            Reference reference, String name, String localName, Map<String, String> columns, Set<String> words) {
        String alias = Names.quote(reference.alias);
        if (reference.form == Form.CLOSED_TABLE && columns.containsValue("")) {
            return columns.entrySet().stream()
                    .filter(column -> !column.getValue().isEmpty())
                    .map(column -> Names.quote(column.getKey()) + " AS " + Names.quote(column.getValue()))
                    .collect(Collectors.joining(", ", "(SELECT ", " FROM " + name + ") " + alias));
        }
        List<String> shown = new ArrayList<>();
        int renamed = 0;
        for (Map.Entry<String, String> column : columns.entrySet()) {
            String wanted = column.getValue().isEmpty() ? column.getKey() : column.getValue();
            for (int tries = shown.size();
                    column.getValue().isEmpty() && clashes(wanted, reference, words);
                    tries += columns.size()) wanted = "unused_" + tries;
            shown.add(Names.quote(wanted));
            if (!wanted.equals(column.getKey())) renamed = shown.size();
        }
        if (renamed > 0) return name + " " + alias + "(" + String.join(", ", shown.subList(0, renamed)) + ")";
        return localName.equals(reference.alias) ? name : name + " " + alias;
    }

    /** Whether a column that the view does not use would, under that name, be taken for something that it does. */
    private static boolean clashes(String name, Reference reference, Set<String> words) {
        Integer place = reference.columns.get(name);
        return place == null ? words.contains(name) : place != UNUSED;
    }
}
