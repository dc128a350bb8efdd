package dev.sengi.ddl;

import dev.sengi.catalog.Attribute;
import dev.sengi.catalog.Attributes;
import dev.sengi.catalog.Entry;
import dev.sengi.catalog.TableEntry;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Expressions;
import dev.sengi.schema.IndexDefinition;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import dev.sengi.table.CatalogErrors;
import dev.sengi.table.CompiledTable;
import dev.sengi.table.SchemaView;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Checks names, and makes up those that were not given, as PostgreSQL does. */
final class Naming {
    private static final int MAX_BYTES = 63;
    private static final Set<String> SYSTEM_COLUMNS = Set.of("tableoid", "xmin", "cmin", "xmax", "cmax", "ctid");

    private Naming() {}

    static String checked(String name) {
        if (name.isEmpty()
                || name.indexOf(0) >= 0
                || !StandardCharsets.UTF_8.newEncoder().canEncode(name)) {
            throw new SengiException(
                    SqlState.INVALID_NAME, "a name must be valid text, not empty, and without a zero character");
        }
        if (bytesIn(name) > MAX_BYTES)
            throw new SengiException(
                    SqlState.NAME_TOO_LONG,
                    "the name \"%s...\" is over the limit of %d bytes".formatted(clip(name, MAX_BYTES), MAX_BYTES));
        return name;
    }

    /** Refuses the names of PostgreSQL's system columns, with which a dump would not load there. */
    static String forColumn(String name) {
        if (!SYSTEM_COLUMNS.contains(name)) return checked(name);
        throw new SengiException(
                SqlState.DUPLICATE_COLUMN,
                "column name \"" + name + "\" conflicts with a system column name; choose another");
    }

    /** Claims a name for a table, an index, a sequence or a view. Returns false if it is taken and that is forgiven. */
    static boolean claim(SchemaView tables, int schemaId, String name, boolean ifNotExists) {
        return claim(tables, ObjectKind.TABLE, schemaId, name, ifNotExists);
    }

    static boolean claim(SchemaView tables, ObjectKind kind, int schemaId, String name, boolean ifNotExists) {
        if (tables.claimName(kind.nameSpace(), schemaId, checked(name))) return true;
        SengiException taken = CatalogErrors.taken(kind, name);
        if (!ifNotExists) throw taken;
        tables.notice(Notice.existing(
                taken.sqlState(), kind.nameSpace() == ObjectKind.NameSpace.RELATIONS ? "relation" : kind.word(), name));
        return false;
    }

    /** The attributes of a new object. */
    static Attributes inSchema(int schemaId) {
        return Attributes.NONE.with(Attribute.SCHEMA, schemaId);
    }

    /** The given name for a constraint, if the table has none of that name. */
    static String unusedConstraintName(CompiledTable table, String name) {
        if (hasConstraint(table, checked(name)))
            throw new SengiException(
                    SqlState.DUPLICATE_OBJECT,
                    "constraint \"%s\" for relation \"%s\" already exists".formatted(name, table.name()));
        return name;
    }

    /** Makes up a name for a check or a foreign key. It avoids other tables' too, such as one renamed out of the way. */
    static String forConstraint(SchemaView tables, CompiledTable table, List<String> columns, String label) {
        List<Entry> committed = tables.committedEntries();
        return firstFree(
                table.name(),
                columns,
                label,
                name -> !hasConstraint(table, name)
                        && committed.stream()
                                .filter(entry -> declares(entry, name))
                                .map(entry -> tables.find(entry.tableId()))
                                .noneMatch(other -> other != null
                                        && other.schemaId() == table.schemaId()
                                        && hasConstraint(other, name)));
    }

    private static boolean declares(Entry entry, String constraint) {
        if (!(entry instanceof TableEntry table)) return entry.name().equals(constraint);
        return table.checks().stream().anyMatch(check -> check.name().equals(constraint));
    }

    /** Makes up a name for an index, and claims it. */
    static String forIndex(SchemaView tables, CompiledTable table, List<String> parts, String label) {
        return firstFree(
                table.name(),
                parts,
                label,
                name -> !hasConstraint(table, name) && tables.claimName(table.schemaId(), name));
    }

    /** What an index's keys and included columns add to its name. A part that repeats is numbered. */
    static List<String> partsOf(IndexDefinition index) {
        List<String> parts = new ArrayList<>();
        Stream.concat(
                        index.keys().stream().map(key -> Expressions.defaultName(key.expression())),
                        index.included().stream())
                .forEach(part -> {
                    String unique = part;
                    for (int number = 1; parts.contains(unique); number++) unique = part + number;
                    parts.add(unique);
                });
        return parts;
    }

    static String firstFree(String owner, List<String> parts, String label, Predicate<String> take) {
        for (int number = 0; ; number++) {
            String name = join(owner, String.join("_", parts), number == 0 ? label : label + number);
            if (take.test(name)) return name;
        }
    }

    /** Shortens the longer of the two first parts until the whole fits. */
    private static String join(String owner, String middle, String label) {
        int room = MAX_BYTES - label.length() - (middle.isEmpty() ? 1 : 2);
        int ownerBytes = bytesIn(owner);
        int middleBytes = bytesIn(middle);
        while (ownerBytes + middleBytes > room) {
            if (ownerBytes > middleBytes) ownerBytes--;
            else middleBytes--;
        }
        return clip(owner, ownerBytes) + (middle.isEmpty() ? "" : "_" + clip(middle, middleBytes)) + "_" + label;
    }

    private static String clip(String text, int bytes) {
        int end = 0;
        while (end < text.length() && bytesIn(text.substring(0, text.offsetByCodePoints(end, 1))) <= bytes)
            end = text.offsetByCodePoints(end, 1);
        return text.substring(0, end);
    }

    private static int bytesIn(String text) {
        return text.getBytes(StandardCharsets.UTF_8).length;
    }

    private static boolean hasConstraint(CompiledTable table, String name) {
        return table.constraints().stream()
                .anyMatch(constraint -> constraint.name().equals(name));
    }
}
