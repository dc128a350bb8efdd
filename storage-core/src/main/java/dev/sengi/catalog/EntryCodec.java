package dev.sengi.catalog;

import dev.sengi.codec.ByteReader;
import dev.sengi.error.CorruptionException;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.type.RowCodec;
import dev.sengi.type.SqlTypes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * An entry's bytes: a letter for its kind, its components in order, and its {@link Attributes}. A table's are followed
 * by those of each column and each check, and a unique key's index's by those of the key. An entry that ends before its
 * attributes, as all of format 1 do, has none.
 *
 * <p>Numbers are varints, flags are a byte, enums are their names, a list is a count and its items, and what may be
 * absent has a flag before it. An expression is a letter for its node, then that node's components.
 */
public final class EntryCodec {
    private EntryCodec() {}

    public static byte[] encode(Entry entry) {
        FieldWriter out = new FieldWriter();
        if (entry instanceof TableEntry table) write(table, out);
        else if (entry instanceof IndexEntry index) write(index, out);
        else if (entry instanceof ForeignKeyEntry key) write(key, out);
        else if (entry instanceof SchemaEntry schema) write(schema, out);
        else if (entry instanceof SequenceEntry sequence) write(sequence, out);
        else write((DefinitionEntry) entry, out);
        return out.bytes.toArray();
    }

    static Entry decode(byte[] bytes) {
        FieldReader in = new FieldReader(new ByteReader(ByteBuffer.wrap(bytes)));
        try {
            return switch (in.bytes().u8()) {
                case 'T' -> table(in);
                case 'I' -> index(in);
                case 'F' -> foreignKey(in);
                case 'N' -> new SchemaEntry(in.number(), in.string(), Attributes.read(in));
                case 'S' -> sequence(in);
                case 'D' -> definition(in);
                default -> throw new IllegalArgumentException("unknown kind of entry");
            };
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new CorruptionException(
                    "An entry of the catalog is malformed. Restore the database from a backup.", e);
        }
    }

    private static void write(TableEntry table, FieldWriter out) {
        out.bytes.u8('T');
        out.number(table.id());
        out.string(table.name());
        out.number(table.fileId());
        out.list(table.columns(), stored -> {
            out.column(stored.column());
            out.flag(stored.dropped());
            RowCodec.encodeValue(SqlTypes.of(stored.column().type()), stored.missing(), out.bytes);
            out.number(stored.sequenceId());
        });
        out.list(table.checks(), check -> {
            out.number(check.id());
            out.string(check.name());
            out.expression(check.condition());
        });
        table.attributes().write(out);
        table.columns().forEach(stored -> stored.attributes().write(out));
        table.checks().forEach(check -> check.attributes().write(out));
    }

    private static TableEntry table(FieldReader in) {
        int id = in.number();
        String name = in.string();
        int fileId = in.number();
        List<TableEntry.StoredColumn> columns = new ArrayList<>(in.list(() ->
                new TableEntry.StoredColumn(in.column(), in.flag(), RowCodec.decodeValue(in.bytes()), in.number())));
        List<TableEntry.StoredCheck> checks = new ArrayList<>(
                in.list(() -> new TableEntry.StoredCheck(in.number(), in.string(), in.expression(), Attributes.NONE)));
        Attributes attributes = Attributes.read(in);
        for (int i = 0; i < columns.size(); i++) columns.set(i, columns.get(i).with(Attributes.read(in)));
        for (int i = 0; i < checks.size(); i++) checks.set(i, checks.get(i).with(Attributes.read(in)));
        return new TableEntry(id, name, fileId, columns, checks, attributes);
    }

    private static void write(IndexEntry index, FieldWriter out) {
        IndexDefinition definition = index.definition();
        out.bytes.u8('I');
        out.number(index.id());
        out.number(index.tableId());
        out.number(index.fileId());
        out.string(index.name());
        out.list(definition.keys(), key -> {
            out.expression(key.expression());
            out.flag(key.descending());
            out.flag(key.nullsFirst());
        });
        out.list(definition.included(), out::string);
        out.flag(definition.unique());
        out.flag(definition.nullsDistinct());
        out.optional(definition.predicate(), out::expression);
        out.constant(index.state());
        out.optional(index.key(), key -> {
            out.number(key.constraintId());
            out.flag(key.primary());
            out.constant(key.deferral());
        });
        out.number(index.twinOf());
        index.attributes().write(out);
        if (index.key() != null) index.key().attributes().write(out);
    }

    private static IndexEntry index(FieldReader in) {
        IndexEntry index = new IndexEntry(
                in.number(),
                in.number(),
                in.number(),
                new IndexDefinition(
                        in.string(),
                        in.list(() -> new IndexKey(in.expression(), in.flag(), in.flag())),
                        in.list(in::string),
                        in.flag(),
                        in.flag(),
                        in.flag() ? in.expression() : null),
                IndexState.valueOf(in.string()),
                in.flag() ? new IndexEntry.Key(in.number(), in.flag(), Deferral.valueOf(in.string())) : null,
                in.number(),
                Attributes.read(in));
        return index.key() == null
                ? index
                : index.with(index.definition(), index.key().with(Attributes.read(in)));
    }

    private static void write(ForeignKeyEntry key, FieldWriter out) {
        out.bytes.u8('F');
        out.number(key.id());
        out.string(key.name());
        out.number(key.tableId());
        out.list(key.columns(), out::number);
        out.number(key.parentId());
        out.list(key.parentColumns(), out::number);
        out.number(key.parentIndexId());
        out.constant(key.onDelete());
        out.constant(key.onUpdate());
        out.constant(key.deferral());
        key.attributes().write(out);
    }

    private static ForeignKeyEntry foreignKey(FieldReader in) {
        return new ForeignKeyEntry(
                in.number(),
                in.string(),
                in.number(),
                in.list(in::number),
                in.number(),
                in.list(in::number),
                in.number(),
                ForeignKey.Action.valueOf(in.string()),
                ForeignKey.Action.valueOf(in.string()),
                Deferral.valueOf(in.string()),
                Attributes.read(in));
    }

    private static void write(SchemaEntry schema, FieldWriter out) {
        out.bytes.u8('N');
        out.number(schema.id());
        out.string(schema.name());
        schema.attributes().write(out);
    }

    private static void write(SequenceEntry sequence, FieldWriter out) {
        SequenceOptions options = sequence.options();
        out.bytes.u8('S');
        out.number(sequence.id());
        out.string(sequence.name());
        out.number(sequence.counterId());
        out.type(options.type());
        List.of(options.start(), options.increment(), options.min(), options.max(), options.cache())
                .forEach(out.bytes::i64);
        out.flag(options.cycle());
        out.optional(sequence.owner(), owner -> write(owner, out));
        sequence.attributes().write(out);
    }

    private static SequenceEntry sequence(FieldReader in) {
        ByteReader bytes = in.bytes();
        return new SequenceEntry(
                in.number(),
                in.string(),
                in.number(),
                new SequenceOptions(
                        in.type(), bytes.i64(), bytes.i64(), bytes.i64(), bytes.i64(), bytes.i64(), in.flag()),
                in.flag() ? dependency(in) : null,
                Attributes.read(in));
    }

    private static void write(DefinitionEntry entry, FieldWriter out) {
        Definition definition = entry.definition();
        out.bytes.u8('D');
        out.number(entry.id());
        out.string(entry.name());
        out.constant(definition.kind());
        out.string(definition.body());
        out.list(definition.columns(), out::column);
        out.list(definition.dependencies(), dependency -> write(dependency, out));
        entry.attributes().write(out);
    }

    private static DefinitionEntry definition(FieldReader in) {
        return new DefinitionEntry(
                in.number(),
                in.string(),
                new Definition(
                        ObjectKind.valueOf(in.string()),
                        in.string(),
                        in.list(in::column),
                        in.list(() -> dependency(in))),
                Attributes.read(in));
    }

    private static void write(Dependency dependency, FieldWriter out) {
        out.number(dependency.objectId());
        out.number(dependency.columnNumber());
    }

    private static Dependency dependency(FieldReader in) {
        return new Dependency(in.number(), in.number());
    }
}
