package dev.sengi.spi;

import dev.sengi.schema.DataType;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What SQL can say of an index beyond its {@link dev.sengi.schema.IndexDefinition}.
 *
 * @param operatorClasses by the number of their key; a key that has its type's default is not among them
 */
public record IndexOptions(Method method, Map<Integer, String> operatorClasses) {
    public static final IndexOptions DEFAULTS = new IndexOptions(Method.BTREE, Map.of());

    public static final String PATH_CLASS = "jsonb_path_ops";

    /** PostgreSQL's access methods. Each is stored as a B-tree. */
    public enum Method {
        BTREE,
        /** Long keys are cut short, so values of any length fit, and a range gives its rows in no order. */
        HASH,
        /** The same as {@link #HASH}. */
        BRIN,
        /** An entry for each element of an array or a document. It has no ranges. */
        GIN;

        public String sqlName() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public IndexOptions {
        operatorClasses = Map.copyOf(operatorClasses);
    }

    /** Whether a range gives its rows in the order of their keys. */
    public boolean isOrdered() {
        return method == Method.BTREE;
    }

    /** Whether a key of a GIN index lists each scalar of a document with its path, and so knows no keys. */
    public boolean hashesPaths(int key) {
        return PATH_CLASS.equals(operatorClasses.get(key));
    }

    /** The operators that a GIN index serves on its key of that number and type. */
    public Set<String> elementOperators(int key, DataType type) {
        if (!type.equals(DataType.JSONB)) return Set.of("@>", "&&");
        return hashesPaths(key) ? Set.of("@>") : Set.of("@>", "?", "?|", "?&");
    }
}
