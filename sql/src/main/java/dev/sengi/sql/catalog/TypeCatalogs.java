package dev.sengi.sql.catalog;

import dev.sengi.schema.DataType;
import dev.sengi.type.Casts;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCast;
import dev.sengi.type.TypeCategory;
import dev.sengi.util.NamedOid;

/** The tables of {@code pg_catalog} about types, casts and collations. */
final class TypeCatalogs {
    static final long DEFAULT_COLLATION = 100;
    static final long C_COLLATION = 950;

    private static final long FIRST_CAST = 11000;

    private TypeCatalogs() {}

    static void declare(SystemRelations system) {
        system.table(Oids.PG_TYPE, "pg_type", """
                oid oid, typname name, typnamespace oid, typowner oid = 10, typlen int2, typbyval bool, typtype char,
                typcategory char, typispreferred bool, typisdefined bool = t, typdelim char = \\054, typrelid oid,
                typsubscript regproc = 0, typelem oid, typarray oid, typinput regproc, typoutput regproc = 0,
                typreceive regproc = 0, typsend regproc = 0, typmodin regproc = 0, typmodout regproc = 0,
                typanalyze regproc = 0, typalign char, typstorage char, typnotnull bool = f, typbasetype oid = 0,
                typtypmod int4 = -1, typndims int4 = 0, typcollation oid, typdefaultbin text = null,
                typdefault text = null, typacl text[] = null""", TypeCatalogs::types);
        system.table(
                3501,
                "pg_enum",
                "oid oid, enumtypid oid, enumsortorder float4, enumlabel name",
                TypeCatalogs::enumLabels);
        system.table(
                2605,
                "pg_cast",
                "oid oid, castsource oid, casttarget oid, castfunc oid = 0, castcontext char, castmethod char = f",
                TypeCatalogs::casts);
        system.table(3456, "pg_collation", """
                oid oid, collname name, collnamespace oid = 11, collowner oid = 10, collprovider char,
                collisdeterministic bool = t, collencoding int4 = -1, collcollate text, collctype text,
                colliculocale text = null, collversion text = null""", (catalog, rows) -> {
            rows.add(DEFAULT_COLLATION, "default", 'd', null, null);
            rows.add(C_COLLATION, "C", 'c', "C", "C");
            rows.add(C_COLLATION + 1, "POSIX", 'c', "POSIX", "POSIX");
        });
    }

    private static void types(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        for (TypeEntry each : catalog.types().values()) {
            SqlType<?> type = each.type();
            rows.add(
                    each.oid(),
                    each.name(),
                    each.schemaOid(),
                    each.length(),
                    each.byValue(),
                    each.kind(),
                    each.category(),
                    type != null && type.isPreferred(),
                    each.relationOid(),
                    each.elementOid(),
                    each.arrayOid(),
                    type != null && type.type().detail() instanceof DataType.ArrayOf
                            ? Routines.ARRAY_INPUT
                            : NamedOid.unnamed(0),
                    each.alignment(),
                    each.storage(),
                    each.collationOid());
        }
    }

    private static void enumLabels(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        long oid = Oids.FIRST_LABEL;
        for (TypeEntry each : catalog.types().values()) {
            if (each.type() == null || !(each.type().type().detail() instanceof EnumLabels labels)) continue;
            for (EnumLabels.Label label : labels.labels())
                rows.add(oid++, each.oid(), label.rank().floatValue(), label.text());
        }
    }

    /** As in PostgreSQL, the casts through text that every type has are left out. */
    private static void casts(CatalogSnapshot catalog, SystemRelation.Rows rows) {
        long oid = FIRST_CAST;
        for (SqlType<?> from : SqlTypes.all()) {
            for (SqlType<?> to : SqlTypes.all()) {
                TypeCast cast = from.equals(to) ? null : Casts.find(from, to);
                boolean textual = (from.category() == TypeCategory.STRING) != (to.category() == TypeCategory.STRING);
                if (cast != null && (!textual || cast.level() == TypeCast.Level.IMPLICIT))
                    rows.add(
                            oid++,
                            from.oid(),
                            to.oid(),
                            Character.toLowerCase(cast.level().name().charAt(0)));
            }
        }
    }
}
