package dev.sengi.sql.catalog;

import static dev.sengi.expression.SessionServices.DATABASE;

import dev.sengi.expression.PseudoType;
import dev.sengi.expression.Signature;
import dev.sengi.expression.Volatility;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.sql.catalog.RoutineDefinition.Parameter;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.sql.syntax.RoutineOptions.Option;
import dev.sengi.sql.syntax.RoutineStatement.Mode;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The system's tables and views of functions and procedures, built in and stored. */
final class RoutineCatalogs {
    private static final long INTERNAL = 12;
    private static final long SQL = 14;

    private RoutineCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(Oids.PG_PROC, "pg_proc", """
                oid oid, proname name, pronamespace oid, proowner oid = 10, prolang oid, procost float4,
                prorows float4, provariadic oid, prosupport regproc = 0, prokind char, prosecdef bool,
                proleakproof bool, proisstrict bool, proretset bool, provolatile char, proparallel char,
                pronargs int2, pronargdefaults int2, prorettype oid, proargtypes oidvector, proallargtypes oid[],
                proargmodes char[], proargnames text[], proargdefaults text, protrftypes oid[] = null,
                prosrc text, probin text = null, prosqlbody text, proconfig text[], proacl text[] = null""", (catalog, rows) -> {
            Routines.BY_OID.forEach((oid, function) -> builtIn(oid, function, rows));
            catalog.routines().forEach((oid, routine) -> stored(oid, routine, new RoutineText(catalog), rows));
        });
        system.standard("routines", """
                specific_catalog name, specific_schema name, specific_name name, routine_catalog name,
                routine_schema name, routine_name name, routine_type varchar, data_type varchar,
                character_maximum_length int4 = null, numeric_precision int4 = null, numeric_scale int4 = null,
                type_udt_catalog name, type_udt_schema name, type_udt_name name, routine_body varchar,
                routine_definition varchar, external_name varchar = null, external_language varchar,
                parameter_style varchar = GENERAL, is_deterministic varchar, sql_data_access varchar = MODIFIES,
                is_null_call varchar, security_type varchar""", RoutineCatalogs::routines);
        system.standard("parameters", """
                specific_catalog name, specific_schema name, specific_name name, ordinal_position int4,
                parameter_mode varchar, is_result varchar = NO, as_locator varchar = NO, parameter_name name,
                data_type varchar, character_maximum_length int4 = null, numeric_precision int4 = null,
                numeric_scale int4 = null, udt_catalog name, udt_schema name, udt_name name,
                parameter_default varchar""", RoutineCatalogs::parameters);
    }

    private static void builtIn(long oid, Signature function, SystemRelation.Rows rows) {
        List<Long> parameters =
                function.parameters().stream().map(TypeEntry::oidOf).toList();
        boolean set = Routines.returnsSet(function);
        rows.add(
                oid,
                function.name(),
                Oids.PG_CATALOG,
                INTERNAL,
                1,
                set ? 1000 : 0,
                function.variadic() ? parameters.get(parameters.size() - 1) : Oids.NONE,
                CatalogFunctions.ALL.isAggregate(function.name()) ? 'a' : 'f',
                false,
                false,
                null,
                set,
                letter(function.volatility().name()),
                'u',
                parameters.size(),
                0,
                TypeEntry.oidOf(function.result()),
                parameters,
                null,
                null,
                null,
                null,
                function.name(),
                null,
                null);
    }

    private static void stored(long oid, StoredRoutine stored, RoutineText text, SystemRelation.Rows rows) {
        RoutineDefinition routine = stored.definition();
        RoutineOptions options = routine.options();
        List<Parameter> all = routine.parameters();
        boolean onlyIn = all.stream().allMatch(each -> each.mode() == Mode.IN);
        List<String> defaults = all.stream()
                .filter(each -> !each.defaultValue().isEmpty())
                .map(text::defaultOf)
                .toList();
        List<String> settings = options.settings().entrySet().stream()
                .map(each -> RoutineText.shownName(each.getKey()) + "="
                        + each.getValue().orElseThrow())
                .toList();
        rows.add(
                oid,
                stored.object().name(),
                Oids.of(stored.object().schemaId()),
                routine.isSql() ? SQL : Oids.PLPGSQL + 1,
                lastWord(options.get(Option.COST)),
                routine.returnsSet() ? lastWord(options.get(Option.ROWS)) : 0,
                variadicElement(routine),
                routine.procedure() ? 'p' : 'f',
                !options.isDefault(Option.SECURITY),
                !options.isDefault(Option.LEAKPROOF),
                routine.isStrict(),
                routine.returnsSet(),
                letter(routine.volatility().name()),
                letter(lastWord(options.get(Option.PARALLEL))),
                routine.inputs().size(),
                defaults.size(),
                routine.result().oid(),
                oidsOf(routine.inputs()),
                onlyIn ? null : oidsOf(all),
                onlyIn
                        ? null
                        : all.stream()
                                .map(each -> each.mode() == Mode.INOUT
                                        ? 'b'
                                        : letter(each.mode().name()))
                                .toList(),
                all.stream().allMatch(each -> each.name().isEmpty())
                        ? null
                        : all.stream().map(Parameter::name).toList(),
                defaults.isEmpty() ? null : String.join(", ", defaults),
                options.get(Option.SOURCE),
                options.isDefault(Option.STANDARD_BODY) ? null : options.get(Option.STANDARD_BODY),
                settings.isEmpty() ? null : settings);
    }

    private static long variadicElement(RoutineDefinition routine) {
        for (Parameter each : routine.parameters()) {
            if (each.mode() != Mode.VARIADIC) continue;
            DataType array = each.type().plain();
            return array == null ? TypeEntry.oidOf(PseudoType.ANY_ELEMENT) : TypeEntry.oidOf(array.elementType());
        }
        return Oids.NONE;
    }

    private static List<Long> oidsOf(List<Parameter> parameters) {
        return parameters.stream().map(each -> each.type().oid()).toList();
    }

    private static char letter(String word) {
        return Character.toLowerCase(word.charAt(0));
    }

    private static String lastWord(String clause) {
        return clause.substring(clause.lastIndexOf(' ') + 1);
    }

    private static void routines(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        Routines.BY_OID.forEach((oid, function) -> rows.add(
                DATABASE,
                SystemCatalog.PG_CATALOG,
                function.name() + "_" + oid,
                DATABASE,
                SystemCatalog.PG_CATALOG,
                function.name(),
                CatalogFunctions.ALL.isAggregate(function.name()) ? null : "FUNCTION",
                function.result().sqlName(),
                null,
                null,
                null,
                "EXTERNAL",
                null,
                "INTERNAL",
                function.volatility() == Volatility.IMMUTABLE,
                null,
                "INVOKER"));
        Map<Long, String> schemas = catalog.schemas();
        catalog.routines().forEach((oid, stored) -> {
            RoutineDefinition routine = stored.definition();
            CatalogObject object = stored.object();
            TypeEntry type = routine.procedure()
                    ? null
                    : catalog.types().get(routine.result().oid());
            rows.add(
                    DATABASE,
                    object.schema(),
                    stored.specificName(),
                    DATABASE,
                    object.schema(),
                    object.name(),
                    routine.word().toUpperCase(Locale.ROOT),
                    type == null ? null : standardName(type),
                    type == null ? null : DATABASE,
                    type == null ? null : schemas.get(type.schemaOid()),
                    type == null ? null : type.name(),
                    routine.isSql() ? "SQL" : "EXTERNAL",
                    routine.options().get(Option.SOURCE),
                    routine.options().get(Option.LANGUAGE).toUpperCase(Locale.ROOT),
                    routine.volatility() == Volatility.IMMUTABLE,
                    routine.procedure() ? null : routine.isStrict(),
                    lastWord(routine.options().get(Option.SECURITY)));
        });
    }

    private static void parameters(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        Map<Long, String> schemas = catalog.schemas();
        catalog.routines().forEach((oid, stored) -> {
            int position = 0;
            for (Parameter each : stored.definition().parameters()) {
                position++;
                TypeEntry type = catalog.types().get(each.type().oid());
                if (type == null) continue;
                rows.add(
                        DATABASE,
                        stored.object().schema(),
                        stored.specificName(),
                        position,
                        (each.mode().isInput() ? "IN" : "") + (each.mode().isOutput() ? "OUT" : ""),
                        each.name().isEmpty() ? null : each.name(),
                        standardName(type),
                        DATABASE,
                        schemas.get(type.schemaOid()),
                        type.name(),
                        each.defaultValue().isEmpty() ? null : new RoutineText(catalog).defaultOf(each));
            }
        });
    }

    private static String standardName(TypeEntry type) {
        return type.category() == 'A'
                ? "ARRAY"
                : type.schemaOid() == Oids.PG_CATALOG ? TypeModifiers.format(type, null) : "USER-DEFINED";
    }
}
