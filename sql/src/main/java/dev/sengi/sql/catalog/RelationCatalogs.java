package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.SessionServices;
import dev.sengi.schema.Check;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequenceView;
import dev.sengi.spi.TableView;
import dev.sengi.util.NamedOid;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;

/** The tables and views of {@code pg_catalog} about schemas, relations and their columns. */
final class RelationCatalogs {
    private RelationCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(
                Oids.PG_NAMESPACE,
                "pg_namespace",
                "oid oid, nspname name, nspowner oid, nspacl text[] = null",
                (catalog, rows) -> catalog.schemas()
                        .forEach((oid, name) ->
                                rows.add(oid, name, oid == Oids.PUBLIC ? Oids.DATABASE_OWNER : Oids.USER)));
        system.table(Oids.PG_CLASS, "pg_class", """
                oid oid, relname name, relnamespace oid, reltype oid, reloftype oid = 0, relowner oid = 10, relam oid,
                relfilenode oid, reltablespace oid = 0, relpages int4, reltuples float4, relallvisible int4 = 0,
                reltoastrelid oid = 0, relhasindex bool, relisshared bool = f, relpersistence char, relkind char,
                relnatts int2, relchecks int2, relhasrules bool, relhastriggers bool, relhassubclass bool = f,
                relrowsecurity bool = f, relforcerowsecurity bool = f, relispopulated bool = t, relreplident char,
                relispartition bool = f, relrewrite oid = 0, relfrozenxid xid = 0, relminmxid xid = 0,
                relacl text[] = null, reloptions text[] = null, relpartbound text = null""", RelationCatalogs::classes);
        system.table(1249, "pg_attribute", """
                attrelid oid, attname name, atttypid oid, attstattarget int4 = -1, attlen int2, attnum int2,
                attndims int4, attcacheoff int4 = -1, atttypmod int4, attbyval bool, attalign char, attstorage char,
                attcompression char = '', attnotnull bool, atthasdef bool, atthasmissing bool = f, attidentity char,
                attgenerated char, attisdropped bool, attislocal bool = t, attinhcount int4 = 0, attcollation oid,
                attacl text[] = null, attoptions text[] = null, attfdwoptions text[] = null,
                attmissingval text[] = null""", RelationCatalogs::attributes);
        system.table(Oids.PG_ATTRDEF, "pg_attrdef", "oid oid, adrelid oid, adnum int2, adbin text", (catalog, rows) -> {
            for (ColumnDefault each : ColumnDefault.all(catalog))
                rows.add(
                        each.oid(),
                        each.table().oid(),
                        each.number(),
                        ColumnDefault.text(catalog, each.table(), each.column(), false));
        });
        system.table(Oids.PG_REWRITE, "pg_rewrite", """
                oid oid, rulename name = _RETURN, ev_class oid, ev_type char = 1, ev_enabled char = O,
                is_instead bool = t, ev_qual text = <>, ev_action text""", (catalog, rows) -> {
            for (ClassEntry view : catalog.relations('v')) {
                if (view.id() != 0) rows.add(Oids.ruleOf(view.oid()), view.oid(), DefinitionText.ofView(catalog, view));
            }
        });
        system.view("pg_tables", """
                schemaname name, tablename name, tableowner name, tablespace name = null, hasindexes bool,
                hasrules bool = f, hastriggers bool, rowsecurity bool = f""", (catalog, rows) -> {
            Set<Long> linked = triggeredTables(catalog);
            for (ClassEntry table : catalog.relations('r'))
                rows.add(
                        table.schema(),
                        table.name(),
                        SessionServices.USER,
                        !table.indexes().isEmpty(),
                        linked.contains(table.oid()));
        });
        system.view("pg_views", "schemaname name, viewname name, viewowner name, definition text", (catalog, rows) -> {
            for (ClassEntry view : catalog.relations('v'))
                rows.add(view.schema(), view.name(), SessionServices.USER, DefinitionText.ofView(catalog, view));
        });
        declareSequences(system);
        StatisticsCatalogs.declare(system);
    }

    private static void declareSequences(SystemRelations system) {
        system.table(
                2224,
                "pg_sequence",
                """
                seqrelid oid, seqtypid oid, seqstart int8, seqincrement int8, seqmax int8, seqmin int8, seqcache int8,
                seqcycle bool""",
                (catalog, rows) -> forEachSequence(catalog, (entry, sequence) -> {
                    SequenceOptions options = sequence.options();
                    rows.add(
                            entry.oid(),
                            TypeEntry.oidOf(options.type()),
                            options.start(),
                            options.increment(),
                            options.max(),
                            options.min(),
                            options.cache(),
                            options.cycle());
                }));
        system.view(
                "pg_sequences",
                """
                schemaname name, sequencename name, sequenceowner name, data_type regtype, start_value int8,
                min_value int8, max_value int8, increment_by int8, cycle bool, cache_size int8, last_value int8""",
                (catalog, rows) -> forEachSequence(catalog, (entry, sequence) -> {
                    SequenceOptions options = sequence.options();
                    rows.add(
                            entry.schema(),
                            entry.name(),
                            SessionServices.USER,
                            new NamedOid(
                                    TypeEntry.oidOf(options.type()),
                                    options.type().toString()),
                            options.start(),
                            options.min(),
                            options.max(),
                            options.increment(),
                            options.cycle(),
                            options.cache(),
                            sequence.position().called() ? sequence.position().value() : null);
                }));
    }

    static void forEachSequence(CatalogSnapshot catalog, BiConsumer<ClassEntry, SequenceView> action) {
        for (ClassEntry entry : catalog.relations('S')) {
            SequenceView sequence = catalog.live.sequence(entry.id());
            if (sequence != null) action.accept(entry, sequence);
        }
    }

    /** Those with triggers, or at either end of a foreign key. PostgreSQL gives the latter triggers too, and psql seeks foreign keys by that. */
    private static Set<Long> triggeredTables(CatalogSnapshot catalog) {
        Set<Long> linked = new HashSet<>();
        catalog.triggers().values().forEach(trigger -> linked.add(trigger.tableOid()));
        for (ConstraintEntry constraint : catalog.constraints().values()) {
            ClassEntry parent = catalog.parentOf(constraint);
            if (parent != null)
                linked.addAll(List.of(parent.oid(), constraint.table().oid()));
        }
        return linked;
    }

    private static void classes(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        Set<Long> linked = triggeredTables(catalog);
        for (ClassEntry each : catalog.relations()) {
            IndexView index = each.index();
            TableView table = each.table();
            boolean stored = each.isStoredTable();
            rows.add(
                    each.oid(),
                    each.name(),
                    each.schemaOid(),
                    each.id() != 0 && each.isTableOrView() ? Oids.rowTypeOf(each.oid()) : Oids.NONE,
                    index != null
                            ? KeyCatalogs.oidOf(index.options().method())
                            : each.kind() == 'r' ? KeyCatalogs.HEAP : 0,
                    index != null ? index.fileId() : table != null ? table.fileId() : 0,
                    RelationSizes.pages(each),
                    StatisticsCatalogs.rowsOf(catalog, each),
                    !each.indexes().isEmpty(),
                    each.temporary() ? 't' : 'p',
                    each.kind(),
                    each.columnCount(),
                    each.constraints().stream()
                            .filter(view -> view.definition() instanceof Check)
                            .count(),
                    each.kind() == 'v',
                    linked.contains(each.oid()),
                    stored ? 'd' : 'n');
        }
    }

    private static void attributes(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (ClassEntry relation : catalog.relations()) {
            for (int number = 1; number <= relation.columnCount(); number++) {
                Column column = relation.columns().get(number);
                if (column == null) {
                    rows.add(
                            relation.oid(),
                            "........pg.dropped." + number + "........",
                            0,
                            -1,
                            number,
                            0,
                            -1,
                            false,
                            'i',
                            'p',
                            false,
                            false,
                            "",
                            "",
                            true,
                            0);
                    continue;
                }
                TypeEntry type = requireNonNull(catalog.types().get(TypeEntry.oidOf(column.type())));
                String identity = switch (column.identity()) {
                    case ALWAYS -> "a";
                    case BY_DEFAULT -> "d";
                    case NONE, SERIAL -> "";
                };
                rows.add(
                        relation.oid(),
                        column.name(),
                        type.oid(),
                        type.length(),
                        number,
                        column.type().detail() instanceof DataType.ArrayOf ? 1 : 0,
                        TypeModifiers.of(column.type()),
                        type.byValue(),
                        type.alignment(),
                        type.storage(),
                        relation.kind() != 'v' && !column.nullable(),
                        ColumnDefault.exists(relation, column),
                        identity,
                        column.generation() == null ? "" : "s",
                        false,
                        type.collationOid());
            }
        }
    }
}
