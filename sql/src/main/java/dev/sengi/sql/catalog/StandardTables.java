package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.SessionServices;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.SequenceOptions;
import dev.sengi.spi.SequenceView;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import dev.sengi.type.WholeNumberType;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The views of {@code information_schema} about schemas, tables, views, columns and sequences. */
final class StandardTables {
    private static final String DATABASE = SessionServices.DATABASE;
    private static final int MOST_TEXT_BYTES = 1 << 30;
    private static final int MOST_BYTES_PER_LETTER = 4;

    private StandardTables() {}

    static void declare(SystemRelations system) {
        system.standard("information_schema_catalog_name", "catalog_name name", (catalog, rows) -> rows.add(DATABASE));
        system.standard(
                "schemata",
                """
                catalog_name name, schema_name name, schema_owner name, default_character_set_catalog name = null,
                default_character_set_schema name = null, default_character_set_name name = null,
                sql_path varchar = null""",
                (catalog, rows) ->
                        catalog.schemas().values().forEach(name -> rows.add(DATABASE, name, SessionServices.USER)));
        system.standard("tables", """
                table_catalog name, table_schema name, table_name name, table_type varchar,
                self_referencing_column_name name = null, reference_generation varchar = null,
                user_defined_type_catalog name = null, user_defined_type_schema name = null,
                user_defined_type_name name = null, is_insertable_into varchar, is_typed varchar = NO,
                commit_action varchar = null""", (catalog, rows) -> {
            for (ClassEntry each : catalog.relations()) {
                String type = each.temporary() ? "LOCAL TEMPORARY" : each.kind() == 'r' ? "BASE TABLE" : "VIEW";
                if (each.isTableOrView()) rows.add(DATABASE, each.schema(), each.name(), type, each.isStoredTable());
            }
        });
        system.standard("views", """
                table_catalog name, table_schema name, table_name name, view_definition varchar,
                check_option varchar = NONE, is_updatable varchar = NO, is_insertable_into varchar = NO,
                is_trigger_updatable varchar = NO, is_trigger_deletable varchar = NO,
                is_trigger_insertable_into varchar = NO""", (catalog, rows) -> {
            for (ClassEntry view : catalog.relations('v'))
                rows.add(DATABASE, view.schema(), view.name(), DefinitionText.ofView(catalog, view));
        });
        system.standard("view_table_usage", """
                view_catalog name, view_schema name, view_name name, table_catalog name, table_schema name,
                table_name name""", StandardTables::tablesOfViews);
        system.standard(
                "sequences",
                """
                sequence_catalog name, sequence_schema name, sequence_name name, data_type varchar,
                numeric_precision int4, numeric_precision_radix int4 = 2, numeric_scale int4 = 0, start_value varchar,
                minimum_value varchar, maximum_value varchar, increment varchar, cycle_option varchar""",
                (catalog, rows) -> RelationCatalogs.forEachSequence(catalog, (entry, sequence) -> {
                    SequenceOptions options = sequence.options();
                    if (!sequence.identity())
                        rows.add(
                                DATABASE,
                                entry.schema(),
                                entry.name(),
                                options.type(),
                                precisionOf(options.type()),
                                options.start(),
                                options.min(),
                                options.max(),
                                options.increment(),
                                options.cycle());
                }));
        system.standard("columns", """
                table_catalog name, table_schema name, table_name name, column_name name, ordinal_position int4,
                column_default varchar, is_nullable varchar, data_type varchar, character_maximum_length int4,
                character_octet_length int4, numeric_precision int4, numeric_precision_radix int4, numeric_scale int4,
                datetime_precision int4, interval_type varchar, interval_precision int4 = null,
                character_set_catalog name = null, character_set_schema name = null, character_set_name name = null,
                collation_catalog name = null, collation_schema name = null, collation_name name = null,
                domain_catalog name = null, domain_schema name = null, domain_name name = null, udt_catalog name,
                udt_schema name, udt_name name, scope_catalog name = null, scope_schema name = null,
                scope_name name = null, maximum_cardinality int4 = null, dtd_identifier name,
                is_self_referencing varchar = NO, is_identity varchar, identity_generation varchar,
                identity_start varchar, identity_increment varchar, identity_maximum varchar, identity_minimum varchar,
                identity_cycle varchar, is_generated varchar, generation_expression varchar, is_updatable varchar""", StandardTables::columns);
    }

    private static void tablesOfViews(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (ClassEntry view : catalog.relations('v')) {
            if (view.id() == 0) continue;
            catalog.live.dependencies(view.id()).stream()
                    .map(Dependency::objectId)
                    .distinct()
                    .flatMap(id -> Stream.ofNullable(catalog.relation(Oids.of(id))))
                    .filter(ClassEntry::isTableOrView)
                    .forEach(used ->
                            rows.add(DATABASE, view.schema(), view.name(), DATABASE, used.schema(), used.name()));
        }
    }

    private static void columns(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        Map<Long, String> schemas = catalog.schemas();
        for (ClassEntry table : catalog.relations()) {
            if (!table.isTableOrView()) continue;
            table.columns().forEach((number, column) -> {
                DataType type = column.type();
                TypeEntry entry = requireNonNull(catalog.types().get(TypeEntry.oidOf(type)));
                boolean text = List.of("text", "varchar", "bpchar").contains(entry.name());
                Integer length = text && type.precision() > 0 ? type.precision() : null;
                Integer bytes = !text
                        ? null
                        : Integer.valueOf(length == null ? MOST_TEXT_BYTES : length * MOST_BYTES_PER_LETTER);
                boolean generated = column.generation() != null;
                String expression = ColumnDefault.text(catalog, table, column, false);
                SequenceView sequence =
                        column.identity() == Column.Identity.ALWAYS || column.identity() == Column.Identity.BY_DEFAULT
                                ? catalog.live.sequence(table.sequenceOf(column))
                                : null;
                SequenceOptions identity = sequence == null ? null : sequence.options();
                rows.add(
                        DATABASE,
                        table.schema(),
                        table.name(),
                        column.name(),
                        number,
                        generated ? null : expression,
                        table.kind() == 'v' || column.nullable(),
                        standardName(entry),
                        length,
                        bytes,
                        precisionOf(type),
                        radixOf(type),
                        scaleOf(type),
                        fractionDigitsOf(type),
                        type.toString().startsWith("interval ")
                                        && SqlTypes.of(type).category() == TypeCategory.TIMESPAN
                                ? type.toString()
                                        .substring("interval ".length())
                                        .toUpperCase(Locale.ROOT)
                                : null,
                        DATABASE,
                        schemas.get(entry.schemaOid()),
                        entry.name(),
                        number,
                        identity != null,
                        identity == null ? null : column.identity().name().replace('_', ' '),
                        identity == null ? null : identity.start(),
                        identity == null ? null : identity.increment(),
                        identity == null ? null : identity.max(),
                        identity == null ? null : identity.min(),
                        identity != null && identity.cycle(),
                        generated ? "ALWAYS" : "NEVER",
                        generated ? expression : null,
                        table.isStoredTable());
            });
        }
    }

    private static String standardName(TypeEntry type) {
        if (type.category() == TypeCategory.ARRAY.letter()) return "ARRAY";
        // In PostgreSQL citext comes from an extension.
        boolean builtIn = type.schemaOid() == Oids.PG_CATALOG && !type.name().equals("citext");
        return builtIn ? TypeModifiers.format(type, null) : "USER-DEFINED";
    }

    private static @Nullable Integer precisionOf(DataType type) {
        return switch (SqlTypes.of(type).internalName()) {
            case "int2" -> Short.SIZE;
            case "int4" -> Integer.SIZE;
            case "int8" -> Long.SIZE;
            case "float4" -> 24;
            case "float8" -> 53;
            case "numeric" -> type.precision() == 0 ? null : Integer.valueOf(type.precision());
            default -> null;
        };
    }

    private static @Nullable Integer radixOf(DataType type) {
        if (SqlTypes.of(type).equals(SqlTypes.NUMERIC)) return 10;
        return precisionOf(type) == null ? null : Integer.valueOf(2);
    }

    private static @Nullable Integer scaleOf(DataType type) {
        boolean exact = SqlTypes.of(type) instanceof WholeNumberType
                || (SqlTypes.of(type).equals(SqlTypes.NUMERIC) && type.precision() != 0);
        return exact ? Integer.valueOf(type.scale()) : null;
    }

    private static @Nullable Integer fractionDigitsOf(DataType type) {
        TypeCategory category = SqlTypes.of(type).category();
        if (category != TypeCategory.DATETIME && category != TypeCategory.TIMESPAN) return null;
        if (type.equals(DataType.DATE)) return 0;
        int digits = TypeModifiers.of(type) & 0xFFFF;
        return Math.min(digits, 6);
    }
}
