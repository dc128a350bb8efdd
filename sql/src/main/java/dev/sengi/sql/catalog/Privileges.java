package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Functions;
import dev.sengi.expression.SessionServices;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The {@code has_..._privilege} functions. The one user may do anything, so they only check what they are given. */
final class Privileges {
    private static final String OF_TABLES = "select insert update delete truncate references trigger";
    private static final String OF_COLUMNS = "select insert update references";

    /** Fails for a name that nothing has, and says whether something has an oid. */
    private interface Target {
        boolean exists(CatalogSnapshot catalog, Object nameOrOid);
    }

    private Privileges() {}

    static void declare(Functions functions) {
        Target relation = (catalog, given) -> relation(catalog, given) != null;
        declare(functions, "has_table_privilege", OF_TABLES, relation);
        declare(functions, "has_any_column_privilege", OF_COLUMNS, relation);
        declare(functions, "has_sequence_privilege", "usage select update", relation);
        declare(
                functions,
                "has_schema_privilege",
                "create usage",
                (catalog, given) -> catalog.schemas()
                        .containsKey(given instanceof String name ? new AliasNames(catalog).schema(name) : given));
        declare(functions, "has_database_privilege", "create connect temporary temp", (catalog, given) -> {
            requireDatabase(given);
            return true;
        });
        declare(
                functions,
                "has_type_privilege",
                "usage",
                (catalog, given) -> catalog.types()
                        .containsKey(
                                given instanceof String name
                                        ? new AliasNames(catalog)
                                                .find(SqlTypes.REGTYPE, name)
                                                .oid()
                                        : given));
        declare(functions, "has_function_privilege", "execute", (catalog, given) -> {
            if (given instanceof String) throw TypeErrors.unsupported("a function must be given by its oid here");
            return Routines.BY_OID.containsKey(given);
        });
        declare(
                functions,
                "pg_has_role",
                "member usage",
                (catalog, given) -> (given instanceof String name ? AliasNames.role(name) : (Long) given) == Oids.USER);
        for (SqlType<?> column : List.of(SqlTypes.TEXT, SqlTypes.SMALLINT))
            overloads(functions, "has_column_privilege", List.of(column), OF_COLUMNS, Privileges::hasColumn);
    }

    private static void declare(Functions functions, String name, String privileges, Target target) {
        overloads(functions, name, List.of(), privileges, (catalog, given) -> target.exists(catalog, given.get(0)));
    }

    /** With and without a user, and with the user and the object each as a name or as an oid. */
    private static void overloads(
            Functions functions,
            String name,
            List<SqlType<?>> parts,
            String privileges,
            BiFunction<CatalogSnapshot, List<Object>, Boolean> exists) {
        for (List<SqlType<?>> user :
                List.<List<SqlType<?>>>of(List.of(), List.of(SqlTypes.NAME), List.of(SqlTypes.OID))) {
            for (SqlType<?> object : List.of(SqlTypes.TEXT, SqlTypes.OID)) {
                List<DeclaredType> parameters = new ArrayList<>(user);
                parameters.add(object);
                parameters.addAll(parts);
                parameters.add(SqlTypes.TEXT);
                functions
                        .stable(name, parameters.toArray(DeclaredType[]::new))
                        .computes(SqlTypes.BOOLEAN, (given, context) -> {
                            if (!user.isEmpty() && given[0] instanceof String role && !role.equals("public"))
                                AliasNames.role(role);
                            List<Object> target = List.of(given).subList(user.size(), given.length - 1);
                            boolean found = exists.apply(CatalogFunctions.catalogOf(context), target);
                            requireAmong(privileges, (String) given[given.length - 1]);
                            return found ? Boolean.TRUE : null;
                        });
            }
        }
    }

    private static void requireAmong(String privileges, String asked) {
        for (String each : asked.split(",", -1)) {
            String word = each.strip().toLowerCase(Locale.ROOT).replaceFirst(" with (grant|admin) option$", "");
            if (!List.of(privileges.split(" ")).contains(word))
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE, "unrecognized privilege type: \"" + each.strip() + '"');
        }
    }

    private static @Nullable ClassEntry relation(CatalogSnapshot catalog, Object given) {
        return given instanceof String name ? new AliasNames(catalog).relation(name) : catalog.relation((Long) given);
    }

    private static boolean hasColumn(CatalogSnapshot catalog, List<Object> given) {
        ClassEntry table = relation(catalog, given.get(0));
        if (table == null) return false;
        if (!(given.get(1) instanceof String name))
            return table.columns().containsKey(((Short) given.get(1)).intValue());
        if (table.numberOf(name) == 0) throw AliasNames.missing(SqlState.UNDEFINED_COLUMN, "column", name);
        return true;
    }

    static void requireDatabase(Object nameOrOid) {
        if (!nameOrOid.equals(SessionServices.DATABASE) && !nameOrOid.equals(Oids.DATABASE))
            throw AliasNames.missing("3D000", "database", nameOrOid.toString());
    }
}
