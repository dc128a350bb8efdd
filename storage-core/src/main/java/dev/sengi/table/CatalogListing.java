package dev.sengi.table;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.DefinitionEntry;
import dev.sengi.catalog.Entries;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.IndexEntry;
import dev.sengi.catalog.SchemaEntry;
import dev.sengi.catalog.SequenceEntry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.CatalogView;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequencePosition;
import dev.sengi.spi.SequenceView;
import dev.sengi.spi.TableView;
import dev.sengi.txn.Sequences;
import dev.sengi.type.EnumLabels;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The catalog's entries in the terms of {@code spi}. */
final class CatalogListing implements CatalogView {
    private final SchemaView view;
    private final SearchPath path;
    private final Sequences sequences;

    CatalogListing(SchemaView view, SearchPath path, Sequences sequences) {
        this.view = view;
        this.path = path;
        this.sequences = sequences;
    }

    @Override
    public List<CatalogObject> objects() {
        return view.read(entries -> {
            List<CatalogObject> objects = new ArrayList<>();
            for (Entry entry : entries.all()) {
                CatalogObject object = describe(entries, entry);
                if (object == null) continue;
                objects.add(object);
                if (entry instanceof TableEntry table)
                    table.checks()
                            .forEach(check ->
                                    objects.add(constraint(object, check.id(), check.name(), check.attributes())));
                if (entry instanceof IndexEntry index && index.key() != null)
                    objects.add(constraint(
                            object,
                            index.key().constraintId(),
                            index.name(),
                            index.key().attributes()));
            }
            objects.sort(Comparator.comparingInt(CatalogObject::id));
            return objects;
        });
    }

    private static CatalogObject constraint(CatalogObject in, int id, String name, Attributes attributes) {
        return new CatalogObject(
                id,
                ObjectKind.CONSTRAINT,
                in.schemaId(),
                in.schema(),
                name,
                in.tableId(),
                in.temporary(),
                comment(attributes));
    }

    private @Nullable CatalogObject describe(Entries entries, @Nullable Entry entry) {
        SchemaEntry schema = entry == null ? null : entries.schemaOf(entry);
        if (entry == null || schema == null || path.isForeign(schema)) return null;
        return new CatalogObject(
                entry.id(),
                entry.kind(),
                entry instanceof SchemaEntry ? 0 : schema.id(),
                schema.name(),
                entry.name(),
                entry.tableId(),
                schema.isTemporary(),
                comment(entry.attributes()));
    }

    private static @Nullable String comment(Attributes attributes) {
        return orNull(attributes.get(Attribute.COMMENT));
    }

    private static @Nullable String orNull(String text) {
        return text.isEmpty() ? null : text;
    }

    private @Nullable CatalogObject found(Function<Entries, @Nullable Entry> search) {
        return view.<@Nullable CatalogObject>read(entries -> describe(entries, search.apply(entries)));
    }

    @Override
    public @Nullable CatalogObject object(int id) {
        return found(entries -> entries.get(id));
    }

    @Override
    public @Nullable CatalogObject relation(String name) {
        return found(entries -> path.find(entries, ObjectKind.NameSpace.RELATIONS, name));
    }

    @Override
    public @Nullable CatalogObject schema(String name) {
        return found(entries -> path.schema(entries, name));
    }

    @Override
    public @Nullable TableView table(int id) {
        return view.find(id);
    }

    @Override
    public @Nullable SequenceView sequence(int id) {
        if (!(view.entry(id) instanceof SequenceEntry sequence)) return null;
        SequenceOptions options = sequence.options();
        SequencePosition position = sequences.position(sequence.counterId(), options);
        return new SequenceView(options, position, sequence.owner(), view.read(sequence::isIdentity));
    }

    @Override
    public @Nullable Definition definition(int id) {
        return view.entry(id) instanceof DefinitionEntry entry ? entry.definition() : null;
    }

    @Override
    public @Nullable String columnComment(int id, int columnNumber) {
        Entry entry = view.entry(id);
        if (entry == null || columnNumber < 1) return null;
        if (entry instanceof TableEntry table)
            return columnNumber > table.columns().size()
                    ? null
                    : comment(table.columns().get(columnNumber - 1).attributes());
        List<String> comments = entry.attributes().get(Attribute.COLUMN_COMMENTS);
        return columnNumber > comments.size() ? null : orNull(comments.get(columnNumber - 1));
    }

    @Override
    public List<Dependency> dependencies(int id) {
        Entry entry = view.entry(id);
        return entry == null ? List.of() : entry.dependencies();
    }

    @Override
    public List<String> searchPath() {
        return view.read(path::existing);
    }

    @Override
    public @Nullable DataType type(String name) {
        Entry entry = view.entryNamed(ObjectKind.NameSpace.TYPES, name);
        return entry == null ? null : type(entry.id());
    }

    @Override
    public @Nullable DataType type(int id) {
        EnumLabels labels = EnumUses.labelsOf(view, id);
        return labels == null ? null : labels.type();
    }

    @Override
    public List<CatalogObject> routines(String name) {
        return view.read(entries -> path.routines(entries, name).stream()
                .flatMap(entry -> Stream.ofNullable(describe(entries, entry)))
                .toList());
    }
}
