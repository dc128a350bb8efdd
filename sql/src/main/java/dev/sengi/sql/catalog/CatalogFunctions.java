package dev.sengi.sql.catalog;

import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.NAME;
import static dev.sengi.type.SqlTypes.OID;
import static dev.sengi.type.SqlTypes.REGCLASS;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Functions;
import dev.sengi.expression.PseudoType;
import dev.sengi.expression.Scalar;
import dev.sengi.expression.Scalars;
import dev.sengi.expression.Signature;
import dev.sengi.expression.UntypedScalar;
import dev.sengi.expression.WrittenNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.Dependency;
import dev.sengi.spi.IndexView;
import dev.sengi.spi.ObjectKind;
import dev.sengi.spi.SequenceView;
import dev.sengi.sql.syntax.RoutineOptions;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.OidAliasType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.util.NamedOid;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The functions that read the catalog. They stand only in statements, never in a default, a check or an index. */
public final class CatalogFunctions {
    /** The built-in functions and these. */
    static final Functions ALL = Functions.BUILT_IN.extendedBy(functions -> {
        CatalogFunctions declarations = new CatalogFunctions(functions);
        declarations.declareNames();
        declarations.declareDefinitions();
        declarations.declareComments();
        declarations.declareOthers();
        Privileges.declare(functions);
        RelationSizes.declare(functions);
        ActivityCatalogs.declare(functions);
    });

    private static final int UTF8 = 6;

    /** A body that is given no null. */
    private interface Lookup {
        @Nullable
        Object apply(CatalogSnapshot catalog, Object[] given);
    }

    /** A body whose first argument is a relation's oid. If there is no such relation the result is null. */
    private interface RelationLookup {
        @Nullable
        Object apply(CatalogSnapshot catalog, ClassEntry relation, Object[] given);
    }

    private final Functions functions;

    private CatalogFunctions(Functions functions) {
        this.functions = functions;
    }

    /** Only a name that is not built in should be sought here, since that loads all these functions. */
    public static Scalar call(String name, List<Scalar> arguments) {
        // Resolving the call would make text of it.
        boolean untyped =
                name.equals("pg_typeof") && arguments.size() == 1 && arguments.get(0) instanceof UntypedScalar;
        return untyped ? regtype(TypeEntry.UNKNOWN) : ALL.call(name, arguments);
    }

    /** The overloads of a built-in function. */
    public static List<Signature> overloadsOf(String name) {
        return ALL.overloadsOf(name);
    }

    private static Scalar regtype(long oid) {
        return Scalars.cast(Scalars.constant(OID.type(), oid), SqlTypes.REGTYPE.type());
    }

    static CatalogSnapshot catalogOf(Context context) {
        return ((CatalogContext) context).catalog();
    }

    private void declare(String name, List<DeclaredType> parameters, DeclaredType result, Lookup body) {
        functions
                .stable(name, parameters.toArray(DeclaredType[]::new))
                .computes(result, (given, context) -> body.apply(catalogOf(context), given));
    }

    private void ofRelation(String name, List<DeclaredType> parameters, DeclaredType result, RelationLookup body) {
        declare(name, parameters, result, (catalog, given) -> {
            ClassEntry relation = given[0] instanceof String written
                    ? new AliasNames(catalog).relation(written)
                    : catalog.relation(given[0] instanceof NamedOid named ? named.oid() : (Long) given[0]);
            return relation == null ? null : body.apply(catalog, relation, given);
        });
    }

    private static boolean isPretty(Object[] given) {
        return given[given.length - 1] instanceof Boolean pretty && pretty;
    }

    private void declareNames() {
        declare(
                "current_schema",
                List.of(),
                NAME,
                (catalog, none) ->
                        catalog.live.searchPath().stream().findFirst().orElse(null));
        declare("current_schemas", List.of(BOOLEAN), NAME.arrayType(), (catalog, given) -> {
            List<String> path = new ArrayList<>(catalog.live.searchPath());
            if ((Boolean) given[0] && !path.contains(SystemCatalog.PG_CATALOG)) path.add(0, SystemCatalog.PG_CATALOG);
            CatalogObject temporary = catalog.live.schema("pg_temp");
            if ((Boolean) given[0] && temporary != null && !path.contains(temporary.name()))
                path.add(0, temporary.name());
            return ArrayValue.of(path);
        });
        for (SqlType<?> alias : SqlTypes.all()) {
            if (alias instanceof OidAliasType)
                declare(
                        "to_" + alias.sqlName(),
                        List.of(TEXT),
                        alias,
                        (catalog, given) -> find(catalog, alias, (String) given[0]));
        }
        ofRelation(
                "pg_table_is_visible",
                List.of(OID),
                BOOLEAN,
                (catalog, relation, given) -> catalog.isVisible(relation));
        for (String kind : List.of("operator", "collation", "opclass", "statistics_obj"))
            declare("pg_" + kind + "_is_visible", List.of(OID), BOOLEAN, (catalog, given) -> true);
        declare("pg_type_is_visible", List.of(OID), BOOLEAN, (catalog, given) -> {
            TypeEntry type = catalog.types().get(given[0]);
            return type == null ? null : new AliasNames(catalog).isOnPath(type.schemaOid());
        });
        declare("pg_function_is_visible", List.of(OID), BOOLEAN, (catalog, given) -> {
            StoredRoutine stored = catalog.routines().get(given[0]);
            if (stored != null) return new RoutineText(catalog).isVisible(stored);
            return Routines.BY_OID.containsKey(given[0]) ? Boolean.TRUE : null;
        });
        declare(
                "pg_get_userbyid",
                List.of(OID),
                NAME,
                (catalog, given) -> InstanceCatalogs.ROLES.getOrDefault(given[0], "unknown (OID=" + given[0] + ")"));
        functions
                .stable("format_type", OID, INTEGER)
                .computesWithNulls(
                        TEXT,
                        (given, context) -> given[0] instanceof Long oid
                                ? formatType(catalogOf(context), oid, (Integer) given[1])
                                : null);
        declare(
                "oidvectortypes",
                List.of(SqlTypes.OIDVECTOR),
                TEXT,
                (catalog, given) -> ((List<?>) given[0])
                        .stream()
                                .map(oid -> formatType(catalog, (Long) oid, null))
                                .collect(Collectors.joining(", ")));
    }

    /** Null where a cast would fail for want of the object. */
    private static @Nullable NamedOid find(CatalogSnapshot catalog, SqlType<?> alias, String name) {
        try {
            return new AliasNames(catalog).find(alias, name);
        } catch (SengiException failure) {
            Set<String> absences = Set.of(
                    SqlState.UNDEFINED_TABLE,
                    SqlState.UNDEFINED_OBJECT,
                    SqlState.UNDEFINED_FUNCTION,
                    SqlState.AMBIGUOUS_FUNCTION,
                    SqlState.INVALID_SCHEMA_NAME);
            if (absences.contains(failure.sqlState())) return null;
            throw failure;
        }
    }

    private static String formatType(CatalogSnapshot catalog, long oid, @Nullable Integer modifier) {
        TypeEntry type = catalog.types().get(oid);
        return type != null ? TypeModifiers.format(type, modifier) : oid == Oids.NONE ? "-" : "???";
    }

    private void declareDefinitions() {
        for (List<DeclaredType> parameters : List.<List<DeclaredType>>of(List.of(OID), List.of(OID, BOOLEAN))) {
            declare("pg_get_constraintdef", parameters, TEXT, (catalog, given) -> {
                ConstraintEntry constraint = catalog.constraints().get(given[0]);
                return constraint == null ? null : DefinitionText.ofConstraint(catalog, constraint, isPretty(given));
            });
            declare("pg_get_ruledef", parameters, TEXT, (catalog, given) -> {
                ClassEntry view = catalog.relation((Long) given[0] - Oids.ruleOf(0));
                String query = view == null ? null : DefinitionText.ofView(catalog, view);
                return view == null || query == null
                        ? null
                        : "CREATE RULE \"_RETURN\" AS\n    ON SELECT TO " + view.writtenName() + " DO INSTEAD " + query;
            });
            declare("pg_get_triggerdef", parameters, TEXT, (catalog, given) -> {
                StoredTrigger trigger = catalog.triggers().get(given[0]);
                return trigger == null ? null : new RoutineText(catalog).definition(trigger, isPretty(given));
            });
        }
        for (List<DeclaredType> parameters : List.<List<DeclaredType>>of(
                List.of(OID), List.of(OID, BOOLEAN), List.of(OID, INTEGER), List.of(TEXT), List.of(TEXT, BOOLEAN)))
            ofRelation(
                    "pg_get_viewdef",
                    parameters,
                    TEXT,
                    (catalog, view, given) -> DefinitionText.ofView(
                            catalog, view, isPretty(given) || given[given.length - 1] instanceof Integer));
        ofRelation("pg_get_indexdef", List.of(OID), TEXT, CatalogFunctions::indexText);
        ofRelation("pg_get_indexdef", List.of(OID, INTEGER, BOOLEAN), TEXT, CatalogFunctions::indexText);
        declare("pg_get_expr", List.of(TEXT, OID), TEXT, (catalog, given) -> given[0]);
        declare("pg_get_expr", List.of(TEXT, OID, BOOLEAN), TEXT, (catalog, given) -> {
            ClassEntry table = isPretty(given) ? catalog.relation((Long) given[1]) : null;
            return table == null ? given[0] : DefinitionText.pretty(catalog, table, (String) given[0]);
        });
        ofRelation("pg_get_serial_sequence", List.of(TEXT, TEXT), TEXT, CatalogFunctions::serialSequence);
        ofRoutine(
                "pg_get_function_arguments",
                Routines::arguments,
                (text, each) -> text.arguments(each.definition(), true));
        ofRoutine(
                "pg_get_function_identity_arguments",
                Routines::arguments,
                (text, each) -> text.arguments(each.definition(), false));
        ofRoutine(
                "pg_get_function_result",
                each -> (Routines.returnsSet(each) ? "SETOF " : "")
                        + each.result().sqlName(),
                (text, each) -> text.result(each.definition()));
        ofRoutine("pg_get_functiondef", each -> null, RoutineText::definition);
        ofRoutine(
                "pg_get_function_sqlbody",
                each -> null,
                (text, each) -> each.definition().options().values().get(RoutineOptions.Option.STANDARD_BODY));
        // No oid is that of extended statistics, or of a partitioned table.
        for (String name : List.of("pg_get_statisticsobjdef", "pg_get_statisticsobjdef_columns", "pg_get_partkeydef"))
            declare(name, List.of(OID), TEXT, (catalog, given) -> null);
    }

    private void ofRoutine(
            String name,
            Function<Signature, @Nullable String> builtIn,
            BiFunction<RoutineText, StoredRoutine, @Nullable String> text) {
        declare(name, List.of(OID), TEXT, (catalog, given) -> {
            StoredRoutine stored = catalog.routines().get(given[0]);
            if (stored != null) return text.apply(new RoutineText(catalog), stored);
            Signature function = Routines.BY_OID.get(given[0]);
            return function == null ? null : builtIn.apply(function);
        });
    }

    private static @Nullable String indexText(CatalogSnapshot catalog, ClassEntry entry, Object[] given) {
        IndexView index = entry.index();
        ClassEntry table = entry.table() == null
                ? null
                : catalog.relation(Oids.of(entry.table().id()));
        if (index == null || table == null) return null;
        int column = given.length == 1 ? 0 : (Integer) given[1];
        return column == 0
                ? DefinitionText.ofIndex(catalog, table, index, isPretty(given))
                : DefinitionText.ofIndexColumn(
                        new Deparser(catalog, table, isPretty(given)), index.definition(), column);
    }

    private static @Nullable String serialSequence(CatalogSnapshot catalog, ClassEntry table, Object[] given) {
        Dependency column = new Dependency(table.id(), table.numberOf((String) given[1]));
        if (column.columnNumber() == 0)
            throw new SengiException(
                    SqlState.UNDEFINED_COLUMN,
                    "column \"%s\" of relation \"%s\" does not exist".formatted(given[1], table.name()));
        for (CatalogObject object : catalog.objects().values()) {
            if (object.kind() == ObjectKind.SEQUENCE
                    && object.tableId() == table.id()
                    && catalog.live.dependencies(object.id()).contains(column))
                return WrittenNames.write(object.qualifiedName());
        }
        return null;
    }

    private void declareComments() {
        Lookup comment = (catalog, given) -> {
            CatalogObject object = catalog.objects().get(given[0]);
            if (object == null || given.length == 1)
                return object == null ? null : DependencyCatalogs.commentOn(object);
            SystemRelation listing = SystemRelations.named(SystemCatalog.PG_CATALOG, (String) given[1]);
            return listing != null && listing.oid == DependencyCatalogs.catalogOf(object)
                    ? DependencyCatalogs.commentOn(object)
                    : null;
        };
        declare("obj_description", List.of(OID), TEXT, comment);
        declare("obj_description", List.of(OID, NAME), TEXT, comment);
        declare("shobj_description", List.of(OID, NAME), TEXT, (catalog, given) -> null);
        ofRelation(
                "col_description",
                List.of(OID, INTEGER),
                TEXT,
                (catalog, relation, given) -> relation.id() != 0
                                && relation.isTableOrView()
                                && relation.columns().containsKey(given[1])
                        ? catalog.live.columnComment(relation.id(), (Integer) given[1])
                        : null);
    }

    private void declareOthers() {
        functions
                .stable("pg_trigger_depth")
                .computes(INTEGER, (none, context) -> context.routines().triggerDepth());
        functions
                .stable("pg_typeof", PseudoType.ANY)
                .builds(
                        SqlTypes.REGTYPE,
                        call -> regtype(TypeEntry.oidOf(call.arguments().get(0).type())));
        ofRelation("pg_sequence_last_value", List.of(REGCLASS), BIGINT, (catalog, relation, given) -> {
            SequenceView sequence = catalog.live.sequence(relation.id());
            if (sequence == null)
                throw new SengiException(SqlState.WRONG_OBJECT_TYPE, "\"" + relation.name() + "\" is not a sequence");
            return sequence.position().called() ? sequence.position().value() : null;
        });
        ofRelation(
                "pg_relation_is_publishable",
                List.of(REGCLASS),
                BOOLEAN,
                (catalog, relation, given) -> relation.isStoredTable() && !relation.temporary());
        declare(
                "pg_my_temp_schema",
                List.of(),
                OID,
                (catalog, none) -> catalog.objects().values().stream()
                        .filter(object -> object.kind() == ObjectKind.SCHEMA && object.temporary())
                        .map(schema -> Oids.of(schema.id()))
                        .findFirst()
                        .orElse(Oids.NONE));
        // Other sessions' temporary schemas are not listed at all.
        declare("pg_is_other_temp_schema", List.of(OID), BOOLEAN, (catalog, given) -> false);
        declare("pg_tablespace_location", List.of(OID), TEXT, (catalog, given) -> "");
        declare("pg_encoding_to_char", List.of(INTEGER), NAME, (catalog, given) -> given[0].equals(UTF8) ? "UTF8" : "");
        declare(
                "pg_char_to_encoding",
                List.of(NAME),
                INTEGER,
                (catalog, given) -> ((String) given[0]).matches("(?i)utf-?8|unicode") ? UTF8 : -1);
        declare("getdatabaseencoding", List.of(), NAME, (catalog, none) -> "UTF8");
    }
}
