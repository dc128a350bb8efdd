package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.sql.spill.Spillable;
import dev.sengi.type.ArrayBuilder;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import java.util.List;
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
        private final RunVariable<Boolean> found = new RunVariable<>(root.run);

        public Exists(Node root, int[] outerSlots) {
            super(root, outerSlots);
        }

        @Override
        public DataType type() {
            return DataType.BOOLEAN;
        }

        @Override
        public Object evaluate(@Nullable Object[] frame, Context context) {
            return outerRows.changed() ? found.set(root.openFirst(1).next()) : requireNonNull(found.get());
        }
    }

    /** The value of its only row, or null if it has none. */
    public static final class Single extends Subquery {
        private final Scalar output;
        private final RunVariable<Object> known = new RunVariable<>(root.run);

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
            if (!outerRows.changed()) return known.get();
            known.clear();
            RowSource rows = root.open();
            if (!rows.next()) return null;
            Object value = root.run.value(output);
            if (!rows.next()) return value == null ? null : known.set(value);
            throw new SengiException(
                    SqlState.CARDINALITY_VIOLATION, "more than one row returned by a subquery used as an expression");
        }
    }

    /** The values of its rows, as an array. */
    public static final class AllValues extends Subquery {
        private final Scalar output;
        private final RunVariable<ArrayValue> known = new RunVariable<>(root.run);

        public AllValues(Node root, int[] outerSlots, Scalar output) {
            super(root, outerSlots);
            this.output = output;
        }

        @Override
        public DataType type() {
            return DataType.arrayOf(output.type());
        }

        @Override
        public Object evaluate(@Nullable Object[] frame, Context context) {
            if (!outerRows.changed()) return requireNonNull(known.get());
            ArrayBuilder elements = new ArrayBuilder();
            RowSource rows = root.open();
            while (rows.next()) elements.add(root.run.value(output));
            return known.set(elements.build());
        }
    }

    /** An {@code in}, answered from a hash table of the subquery's values. */
    public static final class In extends Subquery implements ValueList {
        final Scalar sought;
        private final Scalar output;
        private final RunVariable<Members> known = new RunVariable<>(root.run);

        /** The value sought and the output must have types whose keys compare. */
        public In(Node root, int[] outerSlots, Scalar sought, Scalar output) {
            super(root, outerSlots);
            this.sought = sought;
            this.output = output;
        }

        @Override
        public DataType type() {
            return DataType.BOOLEAN;
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            Members members = members();
            if (members.empty) return false;
            Object value = sought.evaluate(frame, context);
            if (value != null && members.values.contains(KeyMaker.keyOf(members.type, value))) return true;
            return (value == null || members.hasNull) ? null : Boolean.FALSE;
        }

        @Override
        public boolean isVolatile() {
            return sought.isVolatile();
        }

        @Override
        public void forEach(Execution run, Consumer<Object> consumer) {
            members().values.forEach((key, row) -> consumer.accept(requireNonNull(row[0])));
        }

        private Members members() {
            if (!outerRows.changed()) return requireNonNull(known.get());
            Members members = known.set(new Members(new RowTable(root.run.workBytes()), output.type()));
            RowSource rows = root.open();
            while (rows.next()) members.add(root.run.value(output));
            return members;
        }
    }

    /** The values that the subquery of an {@code in} gave. */
    private static final class Members implements Spillable {
        final RowTable values;
        final List<SqlType<?>> type;
        boolean empty = true;
        boolean hasNull;

        Members(RowTable values, DataType type) {
            this.type = List.of(SqlTypes.of(type));
            this.values = values;
        }

        void add(@Nullable Object value) {
            empty = false;
            if (value == null) hasNull = true;
            else values.addIfAbsent(KeyMaker.keyOf(type, value), new Object[] {value});
        }

        @Override
        public void close() {
            values.close();
        }
    }
}
