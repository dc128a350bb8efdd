package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.ObjectNames;
import dev.sengi.expression.SessionServices;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.type.Names;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.util.NamedOid;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the objects that {@code regclass} and its kin name. */
record AliasNames(CatalogSnapshot catalog) implements ObjectNames {
    @Override
    public NamedOid find(SqlType<?> alias, String written) {
        return name(
                alias,
                switch (alias.sqlName()) {
                    case "regclass" -> relation(written).oid();
                    case "regtype" -> type(written);
                    case "regnamespace" -> schema(plainName(written));
                    case "regrole" -> role(plainName(written));
                    default -> function(written);
                });
    }

    @Override
    public NamedOid name(SqlType<?> alias, long oid) {
        if (alias.equals(SqlTypes.REGPROC) && oid == Routines.ARRAY_INPUT.oid()) return Routines.ARRAY_INPUT;
        Optional<String> name = switch (alias.sqlName()) {
            case "regclass" -> Optional.ofNullable(catalog.relation(oid)).map(catalog::visibleName);
            case "regtype" ->
                Optional.ofNullable(catalog.types().get(oid)).map(type -> TypeModifiers.format(type, null));
            case "regnamespace" ->
                Optional.ofNullable(catalog.schemas().get(oid)).map(Names::quote);
            case "regrole" -> Optional.ofNullable(InstanceCatalogs.ROLES.get(oid));
            default -> Optional.ofNullable(Routines.BY_OID.get(oid)).map(Routines::shownName);
        };
        return name.map(found -> new NamedOid(oid, found)).orElse(NamedOid.unnamed(oid));
    }

    ClassEntry relation(String written) {
        String name = WrittenNames.relation(written);
        ClassEntry found = catalog.relation(name);
        if (found != null) return found;
        String schema = SchemaNames.schemaOf(name);
        if (schema != null && !schema.equals("pg_temp")) schema(schema);
        throw missing(SqlState.UNDEFINED_TABLE, "relation", SchemaNames.display(name));
    }

    private long type(String written) {
        try {
            return TypeEntry.oidOf(Parser.parseType(written, catalog.live::type));
        } catch (SengiException notBuiltIn) {
            List<String> parts = WrittenNames.split(written, '.');
            if (parts == null || parts.isEmpty() || parts.size() > 2) throw notBuiltIn;
            long schema = parts.size() == 2 ? schema(parts.get(0)) : Oids.NONE;
            for (TypeEntry type : catalog.types().values()) {
                if (type.name().equals(parts.get(parts.size() - 1))
                        && (schema == Oids.NONE ? isOnPath(type.schemaOid()) : type.schemaOid() == schema))
                    return type.oid();
            }
            throw notBuiltIn;
        }
    }

    boolean isOnPath(long schemaOid) {
        CatalogObject schema = catalog.objects().get(schemaOid);
        return schema == null
                ? schemaOid == Oids.PG_CATALOG
                : schema.temporary() || catalog.live.searchPath().contains(schema.name());
    }

    long schema(String name) {
        for (Map.Entry<Long, String> schema : catalog.schemas().entrySet()) {
            if (schema.getValue().equals(name)) return schema.getKey();
        }
        throw missing(SqlState.INVALID_SCHEMA_NAME, "schema", name);
    }

    static long role(String name) {
        if (name.equals(SessionServices.USER)) return Oids.USER;
        throw missing(SqlState.UNDEFINED_OBJECT, "role", name);
    }

    private static long function(String written) {
        String name = WrittenNames.relation(written);
        String schema = SchemaNames.schemaOf(name);
        List<Long> found = schema == null || schema.equals(SystemCatalog.PG_CATALOG)
                ? Routines.named(SchemaNames.localName(name))
                : List.of();
        if (found.isEmpty()) throw missing(SqlState.UNDEFINED_FUNCTION, "function", written);
        if (found.size() > 1)
            throw new SengiException(SqlState.AMBIGUOUS_FUNCTION, "more than one function named \"" + written + '"');
        return found.get(0);
    }

    private static String plainName(String written) {
        List<String> parts = WrittenNames.split(written, '.');
        if (parts == null || parts.size() != 1)
            throw new SengiException(SqlState.INVALID_NAME, "invalid name syntax: " + written);
        return parts.get(0);
    }

    static SengiException missing(String sqlState, String what, String name) {
        return new SengiException(sqlState, what + " \"" + name + "\" does not exist");
    }
}
