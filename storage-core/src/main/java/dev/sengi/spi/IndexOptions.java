package dev.sengi.spi;

import java.util.Locale;
import java.util.Map;

/**
 * What SQL can say of an index beyond its {@link dev.sengi.schema.IndexDefinition}.
 *
 * @param operatorClasses by the number of their key; a key that has its type's default is not among them
 */
public record IndexOptions(Method method, Map<Integer, String> operatorClasses) {
    public static final IndexOptions DEFAULTS = new IndexOptions(Method.BTREE, Map.of());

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
}
