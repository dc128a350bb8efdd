package dev.sengi.sql.syntax;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.SequenceReferences;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.SchemaNames;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceChange;
import dev.sengi.spi.SequenceChange.Option;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A {@code like} in a new table's list of columns.
 *
 * @param position how many of the table's own columns come before it
 */
record LikeClause(String model, int position, Set<Part> included) {
    enum Part {
        COMMENTS,
        COMPRESSION,
        CONSTRAINTS,
        DEFAULTS,
        GENERATED,
        IDENTITY,
        INDEXES,
        STATISTICS,
        STORAGE
    }

    /** Starts just after {@code like}. */
    static LikeClause read(Tokens in, int position) {
        String model = in.qualifiedName();
        Set<Part> included = EnumSet.noneOf(Part.class);
        while (in.at("including") || in.at("excluding")) {
            boolean including = in.take().is("including");
            List<Part> parts = Stream.of(Part.values())
                    .filter(part -> in.at("all") || in.at(part.name().toLowerCase(Locale.ROOT)))
                    .toList();
            if (parts.isEmpty()) throw in.expected("all, or a part of a table such as defaults or indexes");
            in.take();
            if (including) included.addAll(parts);
            else included.removeAll(parts);
        }
        return new LikeClause(model, position, included);
    }

    CatalogObject lock(Session session) {
        CatalogObject found = session.lockRelation(model, TableLockMode.ACCESS_SHARE);
        if (found == null)
            throw new SengiException(
                    SqlState.UNDEFINED_TABLE, "relation \"" + SchemaNames.display(model) + "\" does not exist");
        if (found.kind() == ObjectKind.TABLE || found.kind() == ObjectKind.VIEW) return found;
        throw new SengiException(
                SqlState.WRONG_OBJECT_TYPE, "relation \"" + found.name() + "\" is invalid in LIKE clause");
    }

    void insertColumns(Session session, CatalogObject found, List<Column> into) {
        TableView table = session.catalog().table(found.id());
        into.addAll(
                position,
                table == null
                        ? requireNonNull(session.catalog().definition(found.id()))
                                .columns()
                        : IntStream.range(0, table.columns().size())
                                .mapToObj(i -> copyOf(session.catalog(), table, i))
                                .toList());
    }

    private Column copyOf(CatalogView catalog, TableView table, int index) {
        Column column = table.columns().get(index);
        Column bare = new Column(column.name(), column.type(), column.nullable(), null, Column.Identity.NONE, 1);
        if (column.generation() != null) return included.contains(Part.GENERATED) ? column : bare;
        if (isIdentity(column)) return included.contains(Part.IDENTITY) ? bare.generated(column.identity(), 1) : bare;
        if (!included.contains(Part.DEFAULTS)) return bare;
        CatalogObject sequence = catalog.object(table.sequenceId(index));
        if (sequence != null)
            return bare.withDefault(Expression.call(
                    "nextval", new Expression.Literal(null, WrittenNames.write(sequence.qualifiedName()))));
        return column.defaultValue() == null
                ? bare
                : bare.withDefault(SequenceReferences.qualified(column.defaultValue()));
    }

    private static boolean isIdentity(Column column) {
        return column.identity() == Column.Identity.ALWAYS || column.identity() == Column.Identity.BY_DEFAULT;
    }

    /** Gives the new table all that is included and is no part of a column's definition. */
    void copyTheRest(Session session, CatalogObject found, String copy) {
        TableView table = session.catalog().table(found.id());
        List<Column> columns = table != null
                ? table.columns()
                : requireNonNull(session.catalog().definition(found.id())).columns();
        for (int i = 0; i < columns.size(); i++) {
            String name = columns.get(i).name();
            String comment = session.catalog().columnComment(found.id(), table == null ? i + 1 : table.columnNumber(i));
            if (comment != null && included.contains(Part.COMMENTS))
                session.objects().commentOnColumn(copy, name, comment);
            if (table != null && isIdentity(columns.get(i)) && included.contains(Part.IDENTITY))
                session.objects()
                        .configureIdentity(
                                copy,
                                name,
                                sameAs(requireNonNull(session.catalog().sequence(table.sequenceId(i)))
                                        .options()));
        }
        if (table == null) return;
        Map<Integer, String> comments = new HashMap<>();
        if (included.contains(Part.COMMENTS)) {
            for (CatalogObject object : session.catalog().objects()) {
                if (object.comment() != null) comments.put(object.id(), object.comment());
            }
        }
        if (included.contains(Part.CONSTRAINTS)) copyChecks(session, table, copy, comments);
        if (included.contains(Part.INDEXES)) copyIndexes(session, table, copy, comments);
    }

    private static SequenceChange sameAs(SequenceOptions options) {
        return new SequenceChange(
                null,
                Map.of(
                        Option.START, OptionalLong.of(options.start()),
                        Option.INCREMENT, OptionalLong.of(options.increment()),
                        Option.MIN, OptionalLong.of(options.min()),
                        Option.MAX, OptionalLong.of(options.max()),
                        Option.CACHE, OptionalLong.of(options.cache()),
                        Option.CYCLE, OptionalLong.of(options.cycle() ? 1 : 0)),
                null);
    }

    private static void copyChecks(Session session, TableView table, String copy, Map<Integer, String> comments) {
        for (TableView.ConstraintView constraint : table.constraints()) {
            if (!(constraint.definition() instanceof Check check)) continue;
            session.schema().addConstraint(copy, check);
            String comment = comments.get(constraint.id());
            if (comment != null) session.objects().commentOnConstraint(copy, constraint.name(), comment);
        }
    }

    /** Each gets a default name. */
    private static void copyIndexes(Session session, TableView table, String copy, Map<Integer, String> comments) {
        for (IndexView index : table.indexes()) {
            UniqueKey key = index.constraint();
            IndexDefinition old = index.definition();
            if (key != null)
                session.schema()
                        .addConstraint(
                                copy,
                                new UniqueKey(
                                        null,
                                        key.primary(),
                                        key.columns(),
                                        key.included(),
                                        key.nullsDistinct(),
                                        key.deferral()));
            else
                session.schema()
                        .createIndex(
                                copy,
                                new IndexDefinition(
                                        null,
                                        old.keys(),
                                        old.included(),
                                        old.unique(),
                                        old.nullsDistinct(),
                                        old.predicate()),
                                index.options(),
                                false);
            String comment = comments.get(index.id());
            if (comment == null) continue;
            TableView made = requireNonNull(session.findTable(copy));
            String name = made.indexes().get(made.indexes().size() - 1).name();
            session.objects().comment(ObjectKind.INDEX, SchemaNames.qualify(made.schema(), name), comment);
        }
    }
}
