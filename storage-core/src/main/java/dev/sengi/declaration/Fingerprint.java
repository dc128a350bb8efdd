package dev.sengi.declaration;

import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.Constraint;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.TableDefinition;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.DeclarationMark;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Hashes a definition with FNV-1a, whatever the order of its columns, constraints and indexes. The hashes are stored,
 * so this is part of the format: with another, every declaration would count as changed.
 */
final class Fingerprint {
    private static final long OFFSET_BASIS = 0xCBF29CE484222325L;
    private static final long PRIME = 0x100000001B3L;

    private Fingerprint() {}

    static DeclarationMark of(TableDefinition table) {
        Stream<Long> parts = Stream.concat(
                table.columns().stream().map(Fingerprint::column),
                Stream.concat(
                        table.constraints().stream().map(Fingerprint::constraint),
                        table.indexes().stream().map(Fingerprint::index)));
        return new DeclarationMark(
                hash(table.columns().stream().map(Column::name).sorted().toList()),
                hash(parts.sorted().toList()));
    }

    private static long column(Column column) {
        return hash(
                "column",
                column.name(),
                column.type(),
                column.nullable(),
                column.defaultValue(),
                column.identity(),
                column.identityStart());
    }

    private static long constraint(Constraint constraint) {
        if (constraint instanceof Check check) return hash("check", check.name(), check.condition());
        if (constraint instanceof UniqueKey key)
            return hash(
                    "key",
                    key.name(),
                    key.primary(),
                    key.columns(),
                    key.included(),
                    key.nullsDistinct(),
                    key.deferral());
        ForeignKey key = (ForeignKey) constraint;
        return hash(
                "foreign",
                key.name(),
                key.columns(),
                key.parentTable(),
                key.parentColumns(),
                key.onDelete(),
                key.onUpdate(),
                key.deferral());
    }

    private static long index(IndexDefinition index) {
        return hash(
                "index",
                index.name(),
                index.keys(),
                index.included(),
                index.unique(),
                index.nullsDistinct(),
                index.predicate());
    }

    private static long hash(@Nullable Object... parts) {
        long hash = OFFSET_BASIS;
        for (Object part : parts) {
            String text = text(part) + '\0';
            for (int i = 0; i < text.length(); i++) hash = (hash ^ text.charAt(i)) * PRIME;
        }
        return hash;
    }

    private static String text(@Nullable Object part) {
        if (part instanceof List<?> items) return "[" + hash(items.toArray());
        if (part instanceof IndexKey key) return "k" + hash(key.expression(), key.descending(), key.nullsFirst());
        if (part instanceof DataType type) return "t" + hash(type.kind(), type.precision(), type.scale());
        if (part instanceof Expression.ColumnRef column) return "c" + column.name();
        if (part instanceof Expression.Literal literal) return "l" + hash(literal.type(), literal.text());
        if (part instanceof Expression.Call call) return "f" + hash(call.function(), call.arguments());
        if (part instanceof Expression.Cast cast) return "a" + hash(cast.operand(), cast.type());
        return part == null ? "" : "=" + (part instanceof Enum<?> constant ? constant.name() : part);
    }
}
