package dev.sengi.schema;

import org.jspecify.annotations.Nullable;

/**
 * Names of objects in schemas. Wherever the API takes the name of a table or an index, a plain name means the one in
 * {@code public}, dots and all, and the result of {@link #qualify} means the one in that schema.
 */
public final class SchemaNames {
    /** The schema with which a database starts. */
    public static final String PUBLIC = "public";

    /** No name can hold it. */
    private static final char MARK = 0;

    private SchemaNames() {}

    /** The name of an object in the given schema. It is not for people to read: see {@link #display}. */
    public static String qualify(String schema, String name) {
        return MARK + schema + MARK + name;
    }

    /** As {@link #qualify}, but a plain name for an object in {@code public}. */
    public static String shortest(String schema, String name) {
        return schema.equals(PUBLIC) ? name : qualify(schema, name);
    }

    /** The schema of a qualified name; null for a plain one. */
    public static @Nullable String schemaOf(String name) {
        int end = endOfSchema(name);
        return end < 0 ? null : name.substring(1, end);
    }

    /** A name without its schema. */
    public static String localName(String name) {
        return name.substring(endOfSchema(name) + 1);
    }

    /** As in a message: {@code shop.item}. */
    public static String display(String name) {
        String schema = schemaOf(name);
        return schema == null ? name : schema + "." + localName(name);
    }

    private static int endOfSchema(String name) {
        return name.isEmpty() || name.charAt(0) != MARK ? -1 : name.indexOf(MARK, 1);
    }
}
