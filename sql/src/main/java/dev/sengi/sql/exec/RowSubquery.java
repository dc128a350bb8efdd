package dev.sengi.sql.exec;

import static java.util.Objects.requireNonNull;

import dev.sengi.expression.Context;
import dev.sengi.expression.Scalar;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.RowBuffer;
import dev.sengi.sql.spill.RowTable;
import dev.sengi.sql.spill.Spillable;
import dev.sengi.type.SqlType;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A value or a row compared with the rows of a subquery, in the forms that {@link Subquery.In} does not serve. */
public abstract class RowSubquery implements Leaves.Stable {
    @Override
    public final DataType type() {
        return DataType.BOOLEAN;
    }

    /** Whether a test holds for any row, or for all. */
    public static final class Quantified extends RowSubquery {
        private final Node rows;
        private final Scalar test;
        private final boolean all;

        public Quantified(Node rows, Scalar test, boolean all) {
            this.rows = rows;
            this.test = test;
            this.all = all;
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            boolean unknown = false;
            for (RowSource each = rows.open(); each.next(); ) {
                if (!(test.evaluate(frame, context) instanceof Boolean truth)) unknown = true;
                else if (truth != all) return truth;
            }
            return unknown ? null : all;
        }
    }

    /** An {@code in} of several columns, answered from a hash table. Rows with nulls are compared one by one. */
    public static final class InRows extends RowSubquery implements ValueList {
        private final Execution run;
        private final Node root;
        private final OuterRows outerRows;
        private final Scalar[] sought;
        private final Scalar[] outputs;
        private final List<SqlType<?>> types;
        private final RunVariable<Members> known;

        /** Each value sought and its output must have types whose keys compare. */
        public InRows(Node root, int[] outerSlots, List<Scalar> sought, List<Scalar> outputs) {
            run = root.run;
            this.root = root;
            this.sought = sought.toArray(Scalar[]::new);
            this.outputs = outputs.toArray(Scalar[]::new);
            types = KeyMaker.typesOf(outputs);
            outerRows = new OuterRows(run, outerSlots);
            known = new RunVariable<>(run);
        }

        @Override
        public @Nullable Object evaluate(@Nullable Object[] frame, Context context) {
            Members members = members();
            @Nullable Object[] row = run.values(sought);
            boolean whole = !hasNull(row);
            if (whole && members.keys.contains(KeyMaker.keyOf(types, row))) return true;
            boolean unknown = mayEqualOne(row, members.partial) || (!whole && mayEqualOne(row, members.whole));
            return unknown ? null : Boolean.FALSE;
        }

        /** Gives the first value of each row that can be equal to another. */
        @Override
        public void forEach(Execution execution, Consumer<Object> consumer) {
            RowBuffer rows = members().whole;
            for (long i = 0; i < rows.size(); i++) consumer.accept(requireNonNull(rows.get(i)[0]));
        }

        private Members members() {
            if (!outerRows.changed()) return requireNonNull(known.get());
            Members members = known.set(new Members(run.workBytes() / 2));
            for (RowSource rows = root.open(); rows.next(); ) {
                @Nullable Object[] row = run.values(outputs);
                if (members.keys.addIfAbsent(KeyMaker.keyOf(types, row), new Object[0]))
                    (hasNull(row) ? members.partial : members.whole).add(row);
            }
            return members;
        }

        private boolean mayEqualOne(@Nullable Object[] row, RowBuffer others) {
            for (long i = 0; i < others.size(); i++) {
                run.session().checkCancelled();
                if (mayEqual(row, others.get(i))) return true;
            }
            return false;
        }

        private boolean mayEqual(@Nullable Object[] row, @Nullable Object[] other) {
            for (int i = 0; i < row.length; i++) {
                Object value = row[i];
                Object stored = other[i];
                if (value != null && stored != null && types.get(i).erased().compare(value, stored) != 0) return false;
            }
            return true;
        }

        private static boolean hasNull(@Nullable Object[] row) {
            return Arrays.asList(row).contains(null);
        }

        private record Members(RowTable keys, RowBuffer whole, RowBuffer partial) implements Spillable {
            Members(long budgetBytes) {
                this(new RowTable(budgetBytes), new RowBuffer(budgetBytes), new RowBuffer(budgetBytes));
            }

            @Override
            public void close() {
                keys.close();
                whole.close();
                partial.close();
            }
        }
    }
}
