package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.schema.Check;
import dev.sengi.schema.DataType;
import dev.sengi.schema.Deferral;
import dev.sengi.schema.Expression;
import dev.sengi.schema.ForeignKey;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.schema.IndexKey;
import dev.sengi.schema.IndexState;
import dev.sengi.schema.UniqueKey;
import dev.sengi.spi.ConstraintOptions;
import dev.sengi.spi.IndexOptions;
import dev.sengi.spi.IndexView;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** The tables and views of {@code pg_catalog} about indexes and constraints. */
final class KeyCatalogs {
    static final long HEAP = 2;

    /** Sengi's operator classes are numbered from here. */
    private static final long FIRST_CLASS = 10000;

    private static final Map<String, String> NAMED_CLASSES = new TreeMap<>(Map.of(
            "text_pattern_ops",
            "text",
            "varchar_pattern_ops",
            "text",
            "bpchar_pattern_ops",
            "bpchar",
            "varchar_ops",
            "text",
            "jsonb_path_ops",
            "jsonb"));

    private record OperatorClass(IndexOptions.Method method, String name, long typeOid, boolean isDefault) {}

    private KeyCatalogs() {}

    static long oidOf(IndexOptions.Method method) {
        return switch (method) {
            case BTREE -> 403;
            case HASH -> 405;
            case GIN -> 2742;
            case BRIN -> 3580;
        };
    }

    static void declare(SystemRelations system) {
        system.table(2601, "pg_am", "oid oid, amname name, amhandler regproc = 0, amtype char", (catalog, rows) -> {
            rows.add(HEAP, "heap", 't');
            for (IndexOptions.Method method : IndexOptions.Method.values())
                rows.add(oidOf(method), method.sqlName(), 'i');
        });
        system.table(2616, "pg_opclass", """
                oid oid, opcmethod oid, opcname name, opcnamespace oid = 11, opcowner oid = 10, opcfamily oid = 0,
                opcintype oid, opcdefault bool, opckeytype oid = 0""", (catalog, rows) -> {
            long oid = FIRST_CLASS;
            for (OperatorClass each : operatorClasses())
                rows.add(oid++, oidOf(each.method), each.name, each.typeOid, each.isDefault);
        });
        system.table(2610, "pg_index", """
                indexrelid oid, indrelid oid, indnatts int2, indnkeyatts int2, indisunique bool,
                indnullsnotdistinct bool, indisprimary bool, indisexclusion bool = f, indimmediate bool,
                indisclustered bool = f, indisvalid bool, indcheckxmin bool = f, indisready bool, indislive bool = t,
                indisreplident bool = f, indkey int2vector, indcollation oidvector, indclass oidvector,
                indoption int2vector, indexprs text, indpred text""", KeyCatalogs::indexes);
        system.table(Oids.PG_CONSTRAINT, "pg_constraint", """
                oid oid, conname name, connamespace oid, contype char, condeferrable bool, condeferred bool,
                convalidated bool, conrelid oid, contypid oid = 0, conindid oid, conparentid oid = 0, confrelid oid,
                confupdtype char, confdeltype char, confmatchtype char, conislocal bool = t, coninhcount int4 = 0,
                connoinherit bool, conkey int2[], confkey int2[], conpfeqop oid[] = null, conppeqop oid[] = null,
                conffeqop oid[] = null, confdelsetcols int2[], conexclop oid[] = null, conbin text""", KeyCatalogs::constraints);
        system.view(
                "pg_indexes",
                "schemaname name, tablename name, indexname name, tablespace name = null, indexdef text",
                (catalog, rows) -> forEachIndex(
                        catalog,
                        (table, index) -> rows.add(
                                table.schema(),
                                table.name(),
                                index.name(),
                                DefinitionText.ofIndex(catalog, table, index, false))));
        for (String name : List.of("pg_stat_user_indexes", "pg_stat_all_indexes")) {
            system.view(
                    name,
                    """
                    relid oid, indexrelid oid, schemaname name, relname name, indexrelname name, idx_scan int8 = null,
                    idx_tup_read int8 = null, idx_tup_fetch int8 = null""",
                    (catalog, rows) -> forEachIndex(
                            catalog,
                            (table, index) -> rows.add(
                                    table.oid(), Oids.of(index.id()), table.schema(), table.name(), index.name())));
        }
    }

    private static void forEachIndex(CatalogSnapshot catalog, BiConsumer<ClassEntry, IndexView> action) {
        for (ClassEntry table : catalog.relations('r')) table.indexes().forEach(index -> action.accept(table, index));
    }

    private static List<OperatorClass> operatorClasses() {
        Set<OperatorClass> classes = new LinkedHashSet<>();
        for (IndexOptions.Method method : IndexOptions.Method.values()) {
            boolean gin = method == IndexOptions.Method.GIN;
            classes.add(defaultClass(method, SqlTypes.TEXT.arrayType()));
            for (SqlType<?> type : SqlTypes.all()) {
                if (gin ? type.equals(SqlTypes.JSONB) : type.isOrdered() && type.category() != TypeCategory.PSEUDO)
                    classes.add(defaultClass(method, type));
            }
            if (!gin) classes.add(new OperatorClass(method, "enum_ops", SqlTypes.ENUM.oid(), true));
            NAMED_CLASSES.forEach((name, typeName) -> {
                SqlType<?> type = SqlTypes.named(typeName);
                if (type != null && gin == typeName.equals("jsonb"))
                    classes.add(new OperatorClass(method, name, type.oid(), false));
            });
        }
        return List.copyOf(classes);
    }

    private static OperatorClass defaultClass(IndexOptions.Method method, SqlType<?> type) {
        if (type.category() == TypeCategory.ENUM)
            return new OperatorClass(method, "enum_ops", SqlTypes.ENUM.oid(), true);
        if (type.elementType() != null) return new OperatorClass(method, "array_ops", SqlTypes.ARRAY.oid(), true);
        String suffix = method == IndexOptions.Method.BRIN ? "_minmax_ops" : "_ops";
        return new OperatorClass(
                method,
                type.operandType().internalName() + suffix,
                type.operandType().oid(),
                true);
    }

    private static void indexes(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        Map<String, Long> classes = new HashMap<>();
        long next = FIRST_CLASS;
        for (OperatorClass each : operatorClasses()) classes.put(each.method + " " + each.name, next++);
        forEachIndex(catalog, (table, index) -> {
            ClassEntry entry = catalog.relation(Oids.of(index.id()));
            if (entry == null) return;
            IndexDefinition definition = index.definition();
            IndexOptions.Method method = index.options().method();
            List<Integer> numbers = new ArrayList<>();
            List<Long> collations = new ArrayList<>();
            List<Long> classOids = new ArrayList<>();
            List<Integer> flags = new ArrayList<>();
            for (IndexKey key : definition.keys()) {
                int place = numbers.size();
                DataType type = requireNonNull(entry.columns().get(place + 1)).type();
                numbers.add(
                        key.expression() instanceof Expression.ColumnRef column ? table.numberOf(column.name()) : 0);
                collations.add(requireNonNull(catalog.types().get(TypeEntry.oidOf(type)))
                        .collationOid());
                String name = index.options()
                        .operatorClasses()
                        .getOrDefault(place, defaultClass(method, SqlTypes.of(type)).name);
                classOids.add(classes.getOrDefault(method + " " + name, Oids.NONE));
                flags.add((key.descending() ? 1 : 0) | (key.nullsFirst() ? 2 : 0));
            }
            numbers.addAll(table.numbersOf(definition.included()));
            UniqueKey key = index.constraint();
            boolean valid = index.state() == IndexState.VALID;
            Deparser deparser = new Deparser(catalog, table, false);
            rows.add(
                    entry.oid(),
                    table.oid(),
                    numbers.size(),
                    flags.size(),
                    definition.unique(),
                    !definition.nullsDistinct(),
                    key != null && key.primary(),
                    key == null || key.deferral() == Deferral.NOT_DEFERRABLE,
                    valid,
                    valid || index.state() == IndexState.READY,
                    numbers,
                    collations,
                    classOids,
                    flags,
                    DefinitionText.ofKeyExpressions(deparser, definition),
                    definition.predicate() == null ? null : deparser.text(definition.predicate()));
        });
    }

    private static void constraints(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (ConstraintEntry each : catalog.constraints().values()) {
            ClassEntry table = each.table();
            ClassEntry parent = catalog.parentOf(each);
            ForeignKey key = each.definition() instanceof ForeignKey foreign ? foreign : null;
            ConstraintOptions options = each.view().options();
            rows.add(
                    each.oid(),
                    each.name(),
                    table.schemaOid(),
                    each.kind(),
                    each.deferrable(),
                    each.deferred(),
                    options.valid(),
                    table.oid(),
                    Oids.of(each.view().indexId()),
                    parent == null ? Oids.NONE : parent.oid(),
                    key == null ? ' ' : letterOf(key.onUpdate()),
                    key == null ? ' ' : letterOf(key.onDelete()),
                    key == null ? ' ' : options.matchFull() ? 'f' : 's',
                    each.kind() != 'c',
                    each.columns().isEmpty() ? null : table.numbersOf(each.columns()),
                    key == null || parent == null ? null : parent.numbersOf(key.parentColumns()),
                    options.setOnDelete().isEmpty() ? null : table.numbersOf(options.setOnDelete()),
                    each.definition() instanceof Check check
                            ? new Deparser(catalog, table, false).text(check.condition())
                            : null);
        }
    }

    private static char letterOf(ForeignKey.Action action) {
        return switch (action) {
            case NO_ACTION -> 'a';
            case RESTRICT -> 'r';
            case CASCADE -> 'c';
            case SET_NULL -> 'n';
            case SET_DEFAULT -> 'd';
        };
    }
}
