package dev.sengi.sql.catalog;

import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.DataType;
import dev.sengi.spi.CatalogObject;
import dev.sengi.spi.ObjectKind;
import dev.sengi.type.ByteCharType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.NameType;
import dev.sengi.type.Names;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeCategory;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A type, as {@code pg_type} has it.
 *
 * @param kind {@code b} for a base type or an array, {@code e} for an enum, {@code c} for a relation's row, {@code p} for a pseudo-type
 * @param written its name in SQL
 * @param type null if no value in Sengi has it
 */
record TypeEntry(
        long oid,
        String name,
        long schemaOid,
        char kind,
        char category,
        String written,
        long elementOid,
        long arrayOid,
        long relationOid,
        @Nullable SqlType<?> type) {
    static final long UNKNOWN = 705;

    private static final Map<String, Long> PSEUDO_TYPES = new TreeMap<>(Map.ofEntries(
            Map.entry("unknown", UNKNOWN),
            Map.entry("record", 2249L),
            Map.entry("_record", 2287L),
            Map.entry("any", 2276L),
            Map.entry("anyarray", 2277L),
            Map.entry("void", 2278L),
            Map.entry("trigger", 2279L),
            Map.entry("anyelement", 2283L),
            Map.entry("anynonarray", 2776L),
            Map.entry("anyenum", 3500L),
            Map.entry("anycompatible", 5077L),
            Map.entry("anycompatiblearray", 5078L)));

    /** Every type, by oid. */
    static Map<Long, TypeEntry> all(CatalogSnapshot catalog) {
        List<TypeEntry> types = new ArrayList<>();
        for (SqlType<?> type : SqlTypes.all()) {
            if (type.category() == TypeCategory.PSEUDO) continue;
            types.add(of(type, Oids.PG_CATALOG, type.sqlName()));
            if (type.elementType() == null) types.add(of(type.arrayType(), Oids.PG_CATALOG, type.sqlName() + "[]"));
        }
        for (CatalogObject object : catalog.objects().values()) {
            DataType own = object.kind() == ObjectKind.TYPE ? catalog.live.type(object.id()) : null;
            if (own == null) continue;
            boolean visible = own.equals(catalog.live.type(object.name()));
            String written = WrittenNames.write(visible ? object.name() : object.qualifiedName());
            types.add(of(SqlTypes.of(own), Oids.of(object.schemaId()), written));
            types.add(of(SqlTypes.of(own).arrayType(), Oids.of(object.schemaId()), written + "[]"));
        }
        PSEUDO_TYPES.forEach((name, oid) -> types.add(new TypeEntry(
                oid, name, Oids.PG_CATALOG, 'p', oid == UNKNOWN ? 'X' : 'P', Names.quote(name), 0, 0, 0, null)));
        for (ClassEntry relation : catalog.relations()) {
            if (relation.id() == 0 || !relation.isTableOrView()) continue;
            types.add(new TypeEntry(
                    Oids.rowTypeOf(relation.oid()),
                    relation.name(),
                    relation.schemaOid(),
                    'c',
                    'C',
                    catalog.visibleName(relation),
                    0,
                    0,
                    relation.oid(),
                    null));
        }
        Map<Long, TypeEntry> byOid = new LinkedHashMap<>();
        for (TypeEntry type : types) byOid.put(type.oid, type);
        return byOid;
    }

    static TypeEntry of(SqlType<?> type, long schemaOid, String written) {
        SqlType<?> element = type.elementType();
        return new TypeEntry(
                oidOf(type),
                type.internalName(),
                schemaOid,
                type.category() == TypeCategory.ENUM ? 'e' : 'b',
                type instanceof ByteCharType ? 'Z' : type.category().letter(),
                written,
                element != null ? oidOf(element) : type instanceof NameType ? SqlTypes.BYTE_CHAR.oid() : Oids.NONE,
                element == null ? oidOf(type.arrayType()) : Oids.NONE,
                Oids.NONE,
                type);
    }

    static long oidOf(DataType type) {
        return oidOf(SqlTypes.of(type));
    }

    static long oidOfPseudo(String name) {
        return name.equals("void") ? SqlTypes.VOID.oid() : PSEUDO_TYPES.getOrDefault(name, UNKNOWN);
    }

    /** Of a function's parameter or result. */
    static long oidOf(DeclaredType declared) {
        if (!(declared instanceof SqlType<?> type)) return PSEUDO_TYPES.getOrDefault(declared.sqlName(), UNKNOWN);
        // An enum's own number is the engine's id for it.
        SqlType<?> element = type.elementType();
        if (element != null && element.category() == TypeCategory.ENUM) return Oids.arrayOf(oidOf(element));
        return type.category() == TypeCategory.ENUM ? Oids.of(type.oid()) : type.oid();
    }

    /** The bytes that PostgreSQL gives a value, or -1 if that varies. */
    int length() {
        return switch (schemaOid == Oids.PG_CATALOG ? name : "") {
            case "bool", "char" -> 1;
            case "int2" -> 2;
            case "int4",
                    "void",
                    "float4",
                    "date",
                    "oid",
                    "xid",
                    "regclass",
                    "regtype",
                    "regproc",
                    "regprocedure",
                    "regnamespace",
                    "regrole" -> 4;
            case "tid" -> 6;
            case "int8", "float8", "time", "timestamp", "timestamptz" -> 8;
            case "uuid", "interval" -> 16;
            case "name" -> 64;
            default -> category == 'E' ? 4 : -1;
        };
    }

    boolean byValue() {
        return length() > 0 && length() <= Long.BYTES && Integer.bitCount(length()) == 1;
    }

    char alignment() {
        return switch (length()) {
            case 1, 64 -> 'c';
            case 2, 6 -> 's';
            case 8 -> 'd';
            case 16 -> name.equals("uuid") ? 'c' : 'd';
            default -> 'i';
        };
    }

    char storage() {
        return length() > 0 ? 'p' : category == 'N' || category == 'I' ? 'm' : 'x';
    }

    long collationOid() {
        SqlType<?> base = type == null ? null : Objects.requireNonNullElse(type.elementType(), type);
        if (base == null || base.category() != TypeCategory.STRING || base instanceof ByteCharType) return Oids.NONE;
        return base instanceof NameType ? TypeCatalogs.C_COLLATION : TypeCatalogs.DEFAULT_COLLATION;
    }
}
