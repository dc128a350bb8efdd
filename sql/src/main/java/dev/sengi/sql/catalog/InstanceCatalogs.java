package dev.sengi.sql.catalog;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.SessionServices;
import dev.sengi.spi.SessionSettings;
import java.util.List;
import java.util.Map;

/** The tables and views of {@code pg_catalog} about the database as a whole, its one user, and its settings. */
final class InstanceCatalogs {
    /** The one user, and the role by which that user owns the schema {@code public}. */
    static final Map<Long, String> ROLES =
            Map.of(Oids.USER, SessionServices.USER, Oids.DATABASE_OWNER, "pg_database_owner");

    private InstanceCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(1262, "pg_database", """
                oid oid, datname name, datdba oid = 10, encoding int4 = 6, datlocprovider char = c,
                datistemplate bool = f, datallowconn bool = t, datconnlimit int4 = -1, datfrozenxid xid = 0,
                datminmxid xid = 0, dattablespace oid = 1663, datcollate text = C, datctype text = C.UTF-8,
                daticulocale text = null, datcollversion text = null, datacl text[] = null""", (catalog, rows) -> rows.add(Oids.DATABASE, SessionServices.DATABASE));
        system.table(
                1213,
                "pg_tablespace",
                "oid oid, spcname name, spcowner oid = 10, spcacl text[] = null, spcoptions text[] = null",
                (catalog, rows) -> rows.add(1663, "pg_default"));
        system.table(3079, "pg_extension", """
                oid oid, extname name, extowner oid = 10, extnamespace oid = 11, extrelocatable bool = f,
                extversion text = 1.0, extconfig oid[] = null, extcondition text[] = null""", (catalog, rows) -> rows.add(Oids.PLPGSQL, "plpgsql"));
        system.table(2612, "pg_language", """
                oid oid, lanname name, lanowner oid = 10, lanispl bool, lanpltrusted bool, lanplcallfoid oid = 0,
                laninline oid = 0, lanvalidator oid = 0, lanacl text[] = null""", (catalog, rows) -> {
            rows.add(12, "internal", false, false);
            rows.add(14, "sql", false, true);
            rows.add(Oids.PLPGSQL + 1, "plpgsql", true, true);
        });
        system.view("pg_roles", """
                rolname name, rolsuper bool, rolinherit bool = t, rolcreaterole bool, rolcreatedb bool,
                rolcanlogin bool, rolreplication bool, rolconnlimit int4 = -1, rolpassword text = ********,
                rolvaliduntil timestamptz = null, rolbypassrls bool, rolconfig text[] = null, oid oid""", (catalog, rows) -> {
            for (long oid : List.of(Oids.USER, Oids.DATABASE_OWNER)) {
                boolean user = oid == Oids.USER;
                rows.add(ROLES.get(oid), user, user, user, user, user, user, oid);
            }
        });
        system.view("pg_user", """
                usename name, usesysid oid = 10, usecreatedb bool = t, usesuper bool = t, userepl bool = t,
                usebypassrls bool = t, passwd text = ********, valuntil timestamptz = null, useconfig text[] = null""", (catalog, rows) -> rows.add(SessionServices.USER));
        system.view("pg_settings", """
                name text, setting text, unit text, category text = null, short_desc text, extra_desc text = null,
                context text, vartype text, source text, min_val text, max_val text, enumvals text[], boot_val text,
                reset_val text, sourcefile text = null, sourceline int4 = null, pending_restart bool = f""", (catalog, rows) -> {
            for (SessionSettings.Description each :
                    requireNonNull(catalog.session.settings()).describe())
                rows.add(
                        each.name(),
                        each.value(),
                        each.unit(),
                        each.summary(),
                        each.context(),
                        each.type(),
                        each.source(),
                        each.least(),
                        each.most(),
                        each.choices().isEmpty() ? null : each.choices(),
                        each.bootValue(),
                        each.resetValue());
        });
    }
}
