package dev.sengi.sql.catalog;

/** The system's tables and views of what Sengi does not have, which tools join with the others all the same. */
final class EmptyCatalogs {
    private static final SystemRelation.Filler NO_ROWS = (catalog, rows) -> {};

    private EmptyCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(1261, "pg_auth_members", """
                roleid oid, member oid, grantor oid, admin_option bool""", NO_ROWS);
        system.table(2964, "pg_db_role_setting", """
                setdatabase oid, setrole oid, setconfig text[]""", NO_ROWS);
        system.table(826, "pg_default_acl", """
                oid oid, defaclrole oid, defaclnamespace oid, defaclobjtype char, defaclacl text[]""", NO_ROWS);
        system.table(3466, "pg_event_trigger", """
                oid oid, evtname name, evtevent name, evtowner oid, evtfoid oid, evtenabled char,
                evttags text[]""", NO_ROWS);
        system.table(2328, "pg_foreign_data_wrapper", """
                oid oid, fdwname name, fdwowner oid, fdwhandler oid, fdwvalidator oid, fdwacl text[],
                fdwoptions text[]""", NO_ROWS);
        system.table(1417, "pg_foreign_server", """
                oid oid, srvname name, srvowner oid, srvfdw oid, srvtype text, srvversion text,
                srvacl text[], srvoptions text[]""", NO_ROWS);
        system.table(3118, "pg_foreign_table", """
                ftrelid oid, ftserver oid, ftoptions text[]""", NO_ROWS);
        system.table(2611, "pg_inherits", """
                inhrelid oid, inhparent oid, inhseqno int4, inhdetachpending bool""", NO_ROWS);
        system.table(3350, "pg_partitioned_table", """
                partrelid oid, partstrat char, partnatts int2, partdefid oid, partattrs int2vector,
                partclass oidvector, partcollation oidvector, partexprs text""", NO_ROWS);
        system.table(3256, "pg_policy", """
                oid oid, polname name, polrelid oid, polcmd char, polpermissive bool, polroles oid[],
                polqual text, polwithcheck text""", NO_ROWS);
        system.table(6104, "pg_publication", """
                oid oid, pubname name, pubowner oid, puballtables bool, pubinsert bool, pubupdate bool,
                pubdelete bool, pubtruncate bool, pubviaroot bool""", NO_ROWS);
        system.table(6237, "pg_publication_namespace", """
                oid oid, pnpubid oid, pnnspid oid""", NO_ROWS);
        system.table(6106, "pg_publication_rel", """
                oid oid, prpubid oid, prrelid oid, prqual text, prattrs int2vector""", NO_ROWS);
        system.table(3541, "pg_range", """
                rngtypid oid, rngsubtype oid, rngmultitypid oid, rngcollation oid, rngsubopc oid,
                rngcanonical regproc, rngsubdiff regproc""", NO_ROWS);
        system.table(3596, "pg_seclabel", """
                objoid oid, classoid oid, objsubid int4, provider text, label text""", NO_ROWS);
        system.table(2396, "pg_shdescription", """
                objoid oid, classoid oid, description text""", NO_ROWS);
        system.table(3381, "pg_statistic_ext", """
                oid oid, stxrelid oid, stxname name, stxnamespace oid, stxowner oid, stxstattarget int4,
                stxkeys int2vector, stxkind char[], stxexprs text""", NO_ROWS);

        system.view("pg_matviews", """
                schemaname name, matviewname name, matviewowner name, tablespace name, hasindexes bool,
                ispopulated bool, definition text""", NO_ROWS);
        system.view("pg_policies", """
                schemaname name, tablename name, policyname name, permissive text, roles name[], cmd text,
                qual text, with_check text""", NO_ROWS);
        system.view("pg_rules", """
                schemaname name, tablename name, rulename name, definition text""", NO_ROWS);
        system.standard("attributes", """
                udt_catalog name, udt_schema name, udt_name name, attribute_name name,
                ordinal_position int4, attribute_default varchar, is_nullable varchar, data_type varchar,
                character_maximum_length int4, character_octet_length int4, character_set_catalog name,
                character_set_schema name, character_set_name name, collation_catalog name,
                collation_schema name, collation_name name, numeric_precision int4,
                numeric_precision_radix int4, numeric_scale int4, datetime_precision int4,
                interval_type varchar, interval_precision int4, attribute_udt_catalog name,
                attribute_udt_schema name, attribute_udt_name name, scope_catalog name, scope_schema name,
                scope_name name, maximum_cardinality int4, dtd_identifier name,
                is_derived_reference_attribute varchar""", NO_ROWS);
        system.standard("domains", """
                domain_catalog name, domain_schema name, domain_name name, data_type varchar,
                character_maximum_length int4, character_octet_length int4, character_set_catalog name,
                character_set_schema name, character_set_name name, collation_catalog name,
                collation_schema name, collation_name name, numeric_precision int4,
                numeric_precision_radix int4, numeric_scale int4, datetime_precision int4,
                interval_type varchar, interval_precision int4, domain_default varchar, udt_catalog name,
                udt_schema name, udt_name name, scope_catalog name, scope_schema name, scope_name name,
                maximum_cardinality int4, dtd_identifier name""", NO_ROWS);
    }
}
