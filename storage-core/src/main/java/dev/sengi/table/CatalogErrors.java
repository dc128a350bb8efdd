package dev.sengi.table;

import dev.sengi.catalog.Entry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.SchemaNames;
import dev.sengi.spi.ObjectKind;

/** The errors about names of objects, with PostgreSQL's codes. */
public final class CatalogErrors {
    private CatalogErrors() {}

    /** As in {@code view "live"}. */
    public static String title(Entry entry) {
        return entry.kind().word() + " \"" + entry.name() + "\"";
    }

    public static SengiException missing(ObjectKind kind, String name) {
        boolean relation = kind.nameSpace() == ObjectKind.NameSpace.RELATIONS;
        return new SengiException(
                relation
                        ? SqlState.UNDEFINED_TABLE
                        : kind == ObjectKind.SCHEMA ? SqlState.INVALID_SCHEMA_NAME : SqlState.UNDEFINED_OBJECT,
                (relation ? "relation" : kind.word()) + " \"" + SchemaNames.display(name) + "\" does not exist");
    }

    public static SengiException taken(ObjectKind kind, String name) {
        boolean relation = kind.nameSpace() == ObjectKind.NameSpace.RELATIONS;
        return new SengiException(
                relation
                        ? SqlState.DUPLICATE_TABLE
                        : kind == ObjectKind.SCHEMA ? SqlState.DUPLICATE_SCHEMA : SqlState.DUPLICATE_OBJECT,
                (relation ? "relation" : kind.word()) + " \"" + name + "\" already exists");
    }

    public static SengiException wrongKind(Entry found, ObjectKind wanted) {
        return new SengiException(
                SqlState.WRONG_OBJECT_TYPE,
                "\"" + found.name() + "\" is " + withArticle(found.kind()) + ", not " + withArticle(wanted));
    }

    private static String withArticle(ObjectKind kind) {
        return (kind == ObjectKind.INDEX ? "an " : "a ") + kind.word();
    }
}
