package dev.sengi.catalog;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.spi.DeclarationMark;
import dev.sengi.type.RowCodec;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An entry's bytes: a letter for its kind, then its components in order. Numbers are varints, flags are a byte, enums
 * are their names, a list is a count and its items, and what may be absent has a flag before it. An expression is a
 * letter for its node, then that node's components. A table's entry ends before its declarations if it has none.
 */
public final class EntryCodec {
    private static final int MAX_DEPTH = 2000;

    /** The call that is stored around the condition of a zoned check. */
    private static final String ZONED = "in session zone";

    private EntryCodec() {}

    public static byte[] encode(Entry entry) {
        Out out = new Out();
        if (entry instanceof TableEntry table) out.table(table);
        else if (entry instanceof IndexEntry index) out.index(index);
        else out.foreignKey((ForeignKeyEntry) entry);
        return out.bytes.toArray();
    }

    static Entry decode(byte[] bytes) {
        In in = new In(new ByteReader(ByteBuffer.wrap(bytes)));
        try {
            return switch (in.bytes.u8()) {
                case 'T' -> in.table();
                case 'I' -> in.index();
                case 'F' -> in.foreignKey();
                default -> throw new IllegalArgumentException("unknown kind of entry");
            };
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new CorruptionException(
                    "An entry of the catalog is malformed. Restore the database from a backup.", e);
        }
    }

    private static final class Out {
        final ByteWriter bytes = new ByteWriter();

        void table(TableEntry table) {
            bytes.u8('T');
            bytes.varint(table.id());
            bytes.string(table.name());
            bytes.varint(table.fileId());
            list(table.columns(), stored -> {
                column(stored.column());
                flag(stored.dropped());
                RowCodec.encodeValue(stored.missing(), bytes);
                bytes.varint(stored.sequenceId());
            });
            list(table.checks(), check -> {
                bytes.varint(check.id());
                bytes.string(check.name());
                expression(check.zoned() ? Expression.call(ZONED, check.condition()) : check.condition());
            });
            if (table.declarations().isEmpty()) return;
            list(table.declarations(), mark -> {
                bytes.i64(mark.columns());
                bytes.i64(mark.whole());
            });
        }

        void column(Column column) {
            bytes.string(column.name());
            type(column.type());
            flag(column.nullable());
            optional(column.defaultValue(), this::expression);
            bytes.string(column.identity().name());
            bytes.i64(column.identityStart());
        }

        void index(IndexEntry index) {
            IndexDefinition definition = index.definition();
            bytes.u8('I');
            bytes.varint(index.id());
            bytes.varint(index.tableId());
            bytes.varint(index.fileId());
            bytes.string(index.name());
            list(definition.keys(), key -> {
                expression(key.expression());
                flag(key.descending());
                flag(key.nullsFirst());
            });
            list(definition.included(), bytes::string);
            flag(definition.unique());
            flag(definition.nullsDistinct());
            optional(definition.predicate(), this::expression);
            bytes.string(index.state().name());
            optional(index.key(), key -> {
                bytes.varint(key.constraintId());
                flag(key.primary());
                bytes.string(key.deferral().name());
            });
            bytes.varint(index.twinOf());
        }

        void foreignKey(ForeignKeyEntry key) {
            bytes.u8('F');
            bytes.varint(key.id());
            bytes.string(key.name());
            bytes.varint(key.tableId());
            list(key.columns(), position -> bytes.varint(position));
            bytes.varint(key.parentId());
            list(key.parentColumns(), position -> bytes.varint(position));
            bytes.varint(key.parentIndexId());
            bytes.string(key.onDelete().name());
            bytes.string(key.onUpdate().name());
            bytes.string(key.deferral().name());
        }

        void expression(Expression expression) {
            if (expression instanceof Expression.ColumnRef column) {
                bytes.u8('C');
                bytes.string(column.name());
            } else if (expression instanceof Expression.Literal literal) {
                bytes.u8('L');
                optional(literal.type(), this::type);
                optional(literal.text(), bytes::string);
            } else if (expression instanceof Expression.Call call) {
                bytes.u8('F');
                bytes.string(call.function());
                list(call.arguments(), this::expression);
            } else {
                Expression.Cast cast = (Expression.Cast) expression;
                bytes.u8('A');
                expression(cast.operand());
                type(cast.type());
            }
        }

        void type(DataType type) {
            bytes.string(type.kind().name());
            bytes.i32(type.precision());
            bytes.i32(type.scale());
        }

        void flag(boolean value) {
            bytes.u8(value ? 1 : 0);
        }

        <T> void optional(@Nullable T value, Consumer<T> item) {
            flag(value != null);
            if (value != null) item.accept(value);
        }

        <T> void list(List<T> values, Consumer<T> item) {
            bytes.varint(values.size());
            values.forEach(item);
        }
    }

    /** Relies on arguments being evaluated from left to right. */
    private record In(ByteReader bytes) {
        TableEntry table() {
            return new TableEntry(
                    number(),
                    bytes.string(),
                    number(),
                    list(() -> new TableEntry.StoredColumn(column(), flag(), RowCodec.decodeValue(bytes), number())),
                    list(this::check),
                    bytes.remaining() == 0 ? List.of() : list(() -> new DeclarationMark(bytes.i64(), bytes.i64())));
        }

        TableEntry.StoredCheck check() {
            int id = number();
            String name = bytes.string();
            Expression stored = expression(0);
            return stored instanceof Expression.Call call
                            && call.function().equals(ZONED)
                            && call.arguments().size() == 1
                    ? new TableEntry.StoredCheck(id, name, call.arguments().get(0), true)
                    : new TableEntry.StoredCheck(id, name, stored, false);
        }

        Column column() {
            return new Column(
                    bytes.string(),
                    type(),
                    flag(),
                    flag() ? expression(0) : null,
                    Column.Identity.valueOf(bytes.string()),
                    bytes.i64());
        }

        IndexEntry index() {
            return new IndexEntry(
                    number(),
                    number(),
                    number(),
                    new IndexDefinition(
                            bytes.string(),
                            list(() -> new IndexKey(expression(0), flag(), flag())),
                            list(bytes::string),
                            flag(),
                            flag(),
                            flag() ? expression(0) : null),
                    IndexState.valueOf(bytes.string()),
                    flag() ? new IndexEntry.Key(number(), flag(), Deferral.valueOf(bytes.string())) : null,
                    number());
        }

        ForeignKeyEntry foreignKey() {
            return new ForeignKeyEntry(
                    number(),
                    bytes.string(),
                    number(),
                    list(this::number),
                    number(),
                    list(this::number),
                    number(),
                    ForeignKey.Action.valueOf(bytes.string()),
                    ForeignKey.Action.valueOf(bytes.string()),
                    Deferral.valueOf(bytes.string()));
        }

        Expression expression(int depth) {
            if (depth > MAX_DEPTH) throw new IllegalArgumentException("an expression is nested too deeply");
            return switch (bytes.u8()) {
                case 'C' -> new Expression.ColumnRef(bytes.string());
                case 'L' -> new Expression.Literal(flag() ? type() : null, flag() ? bytes.string() : null);
                case 'F' -> new Expression.Call(bytes.string(), list(() -> expression(depth + 1)));
                case 'A' -> new Expression.Cast(expression(depth + 1), type());
                default -> throw new IllegalArgumentException("unknown kind of expression");
            };
        }

        DataType type() {
            return new DataType(DataType.Kind.valueOf(bytes.string()), bytes.i32(), bytes.i32());
        }

        int number() {
            return Math.toIntExact(bytes.varint());
        }

        boolean flag() {
            return bytes.u8() != 0;
        }

        <T> List<T> list(Supplier<T> item) {
            List<T> values = new ArrayList<>();
            for (int left = bytes.count(); left > 0; left--) values.add(item.get());
            return List.copyOf(values);
        }
    }
}
