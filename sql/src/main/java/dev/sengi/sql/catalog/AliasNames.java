package dev.sengi.sql.catalog;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.ObjectNames;
import dev.sengi.expression.SessionServices;
import dev.sengi.expression.Signature;
import dev.sengi.expression.WrittenNames;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.CatalogObject;
import dev.sengi.sql.syntax.Fragments;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.RoutineStatement;
import dev.sengi.type.Names;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.util.NamedOid;
import java.util.ArrayList;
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
                    case "regprocedure" -> procedure(written);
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
            case "regprocedure" ->
                Optional.ofNullable(catalog.routines().get(oid))
                        .map(new RoutineText(catalog)::signature)
                        .or(() -> Optional.ofNullable(Routines.BY_OID.get(oid)).map(Routines::signature));
            default ->
                Optional.ofNullable(Routines.BY_OID.get(oid))
                        .map(Routines::shownName)
                        .or(() ->
                                Optional.ofNullable(catalog.routines().get(oid)).map(this::shownName));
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

    /** With its schema, unless its plain name finds it alone. */
    private String shownName(StoredRoutine routine) {
        CatalogObject object = routine.object();
        boolean alone = catalog.live.routines(object.name()).equals(List.of(object));
        return WrittenNames.write(alone ? object.name() : object.qualifiedName());
    }

    private long procedure(String written) {
        RoutineStatement.Target target = Fragments.routine(written);
        List<RoutineStatement.Parameter> parameters = target.parameters();
        if (parameters == null)
            throw new SengiException(
                    SqlState.INVALID_TEXT_REPRESENTATION, "expected a left parenthesis in \"" + written + '"');
        List<Long> types = parameters.stream()
                .map(each -> RoutineType.read(each.type(), catalog.session).oid())
                .toList();
        for (long oid : Routines.named(target.name())) {
            Signature builtIn = Routines.BY_OID.get(oid);
            if (builtIn != null
                    && builtIn.parameters().stream()
                            .map(TypeEntry::oidOf)
                            .toList()
                            .equals(types)) return oid;
        }
        StoredRoutine stored = StoredRoutine.find(catalog.session, target);
        if (stored == null) throw missing(SqlState.UNDEFINED_FUNCTION, "function", written);
        return Oids.of(stored.id());
    }

    private long function(String written) {
        String name = WrittenNames.relation(written);
        String schema = SchemaNames.schemaOf(name);
        List<Long> found = new ArrayList<>(
                schema == null || schema.equals(SystemCatalog.PG_CATALOG)
                        ? Routines.named(SchemaNames.localName(name))
                        : List.of());
        catalog.live.routines(name).forEach(stored -> found.add(Oids.of(stored.id())));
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
