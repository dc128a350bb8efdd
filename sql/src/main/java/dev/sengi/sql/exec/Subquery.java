package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.value.Context;
import dev.sengi.value.Scalar;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A query inside an expression. It runs when first needed, and again only for other outer rows. */
public abstract class Subquery implements Leaves.Stable {
    final Node root;
    final OuterRows outerRows;

    private Subquery(Node root, int[] outerSlots) {
        this.root = root;
        outerRows = new OuterRows(root.run, outerSlots);
    }

    /** An {@code exists}. */
    public static final class Exists extends Subquery {
        private boolean found;

        public Exists(Node root, int[] outerSlots) {
            super(root, outerSlots);
        }

        @Override
        public DataType type() {
            return DataType.BOOLEAN;
        }

        @Override
        public Object evaluate(@Nullable Object[] frame, Context context) {
            if (outerRows.changed()) {
                root.open();
                found = root.next();
            }
            return found;
        }
    }

    /** The value of its only row, or null if it has none. */
    public static final class Single extends Subquery {
        private final Scalar output;
        private @Nullable Object value;

        public Single(Node root, int[] outerSlots, Scalar output) {
            super(root, outerSlots);
            this.output = output;
        }

        @Override
        public DataType type() {
            return output.type();
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            if (!outerRows.changed()) return value;
            root.open();
            value = null;
            if (!root.next()) return null;
            value = root.run.value(output);
            if (!root.next()) return value;
            throw new SengiException(
                    SqlState.CARDINALITY_VIOLATION, "more than one row returned by a subquery used as an expression");
        }
    }

    /** An {@code in}, answered from a hash table of the subquery's values. */
    public static final class In extends Subquery implements ValueList {
        private final Scalar sought;
        private final Scalar output;
        private @Nullable RowTable values;
        private boolean empty;
        private boolean hasNull;

        /** The value sought and the output must have types whose keys compare. */
        public In(Node root, int[] outerSlots, Scalar sought, Scalar output) {
            super(root, outerSlots);
            this.sought = sought;
            this.output = output;
            root.run.atEnd(this::drop);
        }

        @Override
        public DataType type() {
            return DataType.BOOLEAN;
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            RowTable table = values();
            if (empty) return false;
            Object value = sought.evaluate(frame, context);
            if (value != null && table.contains(KeyMaker.keyOf(value))) return true;
            return (value == null || hasNull) ? null : Boolean.FALSE;
        }

        @Override
        public boolean isVolatile() {
            return sought.isVolatile();
        }

        @Override
        public void forEach(Execution run, Consumer<Object> consumer) {
            values().forEach((key, row) -> consumer.accept(requireNonNull(row[0])));
        }

        private RowTable values() {
            if (!outerRows.changed()) return requireNonNull(values);
            drop();
            RowTable table = new RowTable(root.run.workBytes());
            values = table;
            empty = true;
            hasNull = false;
            root.open();
            while (root.next()) {
                Object value = root.run.value(output);
                empty = false;
                if (value == null) hasNull = true;
                else table.addIfAbsent(KeyMaker.keyOf(value), new Object[] {value});
            }
            return table;
        }

        private void drop() {
            if (values != null) values.close();
            values = null;
        }
    }
}
