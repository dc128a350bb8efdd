package dev.sengi.catalog;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Expression;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.spi.Definition;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.ObjectKind;
import dev.sengi.type.EnumLabels;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Finds and replaces the types and expressions within entries. */
public final class EntryTypes {
    private EntryTypes() {}

    /** The enum types that a table, an index or a view names. */
    static List<Dependency> enumsIn(Entry entry) {
        Set<Integer> ids = new LinkedHashSet<>();
        if (entry instanceof TableEntry table) {
            for (TableEntry.StoredColumn stored : table.columns()) {
                if (!stored.dropped()) findEnums(stored.column(), ids);
            }
            for (TableEntry.StoredCheck check : table.checks()) findEnums(check.condition(), ids);
        } else if (entry instanceof IndexEntry index) {
            for (IndexKey key : index.definition().keys()) findEnums(key.expression(), ids);
            findEnums(index.definition().predicate(), ids);
        } else if (entry instanceof DefinitionEntry defined && entry.kind() != ObjectKind.TYPE) {
            for (Column column : defined.definition().columns()) findEnums(column, ids);
        }
        List<Dependency> found = new ArrayList<>();
        for (int id : ids) found.add(Dependency.on(id));
        return found;
    }

    public static boolean namesAnEnum(Entry entry) {
        return !enumsIn(entry).isEmpty();
    }

    public static boolean names(Expression expression, int typeId) {
        Set<Integer> ids = new HashSet<>();
        findEnums(expression, ids);
        return ids.contains(typeId);
    }

    private static void findEnums(Column column, Set<Integer> ids) {
        findEnums(column.type(), ids);
        findEnums(column.defaultValue(), ids);
    }

    private static void findEnums(@Nullable Expression expression, Set<Integer> ids) {
        if (expression instanceof Expression.Literal literal && literal.type() != null) {
            findEnums(literal.type(), ids);
        } else if (expression instanceof Expression.Cast cast) {
            findEnums(cast.operand(), ids);
            findEnums(cast.type(), ids);
        } else if (expression instanceof Expression.Call call) {
            for (Expression argument : call.arguments()) findEnums(argument, ids);
        }
    }

    private static void findEnums(DataType type, Set<Integer> ids) {
        EnumLabels labels = EnumLabels.in(type);
        if (labels != null) ids.add(labels.id());
    }

    public static Entry mapEnums(Entry entry, UnaryOperator<EnumLabels> change) {
        return map(entry, type -> mapEnums(type, change), (expression, target) -> mapEnums(expression, change));
    }

    /** Each expression comes with the column that takes its value, if it is a default. */
    public static Entry mapExpressions(Entry entry, BiFunction<Expression, @Nullable Column, Expression> change) {
        return map(entry, UnaryOperator.identity(), change);
    }

    private static Entry map(
            Entry entry,
            UnaryOperator<DataType> types,
            BiFunction<Expression, @Nullable Column, Expression> expressions) {
        UnaryOperator<Column> columns = column -> new Column(
                column.name(),
                types.apply(column.type()),
                column.nullable(),
                column.defaultValue() == null ? null : expressions.apply(column.defaultValue(), column),
                column.identity(),
                column.identityStart());
        if (entry instanceof TableEntry table)
            return new TableEntry(
                    table.id(),
                    table.name(),
                    table.fileId(),
                    table.columns().stream()
                            .map(stored -> stored.dropped()
                                    ? stored
                                    : new TableEntry.StoredColumn(
                                            columns.apply(stored.column()),
                                            false,
                                            stored.missing(),
                                            stored.sequenceId(),
                                            stored.attributes()))
                            .toList(),
                    table.checks().stream()
                            .map(check -> check.with(expressions.apply(check.condition(), null)))
                            .toList(),
                    table.attributes());
        if (entry instanceof IndexEntry index) {
            IndexDefinition old = index.definition();
            List<IndexKey> keys = old.keys().stream()
                    .map(key ->
                            new IndexKey(expressions.apply(key.expression(), null), key.descending(), key.nullsFirst()))
                    .toList();
            Expression predicate = old.predicate() == null ? null : expressions.apply(old.predicate(), null);
            return index.with(
                    new IndexDefinition(old.name(), keys, old.included(), old.unique(), old.nullsDistinct(), predicate),
                    index.key());
        }
        if (!(entry instanceof DefinitionEntry defined)) return entry;
        Definition old = defined.definition();
        return defined.with(new Definition(
                old.kind(), old.body(), old.columns().stream().map(columns).toList(), old.dependencies()));
    }

    private static DataType mapEnums(DataType type, UnaryOperator<EnumLabels> change) {
        EnumLabels labels = EnumLabels.in(type);
        if (labels == null) return type;
        DataType changed = change.apply(labels).type();
        return type.detail() instanceof EnumLabels ? changed : DataType.arrayOf(changed);
    }

    private static Expression mapEnums(Expression expression, UnaryOperator<EnumLabels> change) {
        if (expression instanceof Expression.Literal literal && literal.type() != null)
            return new Expression.Literal(mapEnums(literal.type(), change), literal.text());
        if (expression instanceof Expression.Cast cast)
            return new Expression.Cast(mapEnums(cast.operand(), change), mapEnums(cast.type(), change));
        if (!(expression instanceof Expression.Call call)) return expression;
        List<Expression> arguments = new ArrayList<>();
        for (Expression argument : call.arguments()) arguments.add(mapEnums(argument, change));
        return new Expression.Call(call.function(), arguments);
    }
}
