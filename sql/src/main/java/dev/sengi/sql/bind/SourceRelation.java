package dev.sengi.sql.bind;

import dev.sengi.expression.Scalar;
import dev.sengi.spi.TableView;
import dev.sengi.sql.catalog.SystemTable;
import dev.sengi.sql.syntax.Select;
import java.util.BitSet;
import java.util.List;

/** Where the rows of a {@link Source} come from. */
public sealed interface SourceRelation {
    /** The slots that must be filled before it is read. */
    default BitSet requires() {
        return new BitSet();
    }

    /** A stored table. */
    public record Stored(TableView table) implements SourceRelation {}

    /** A table of the system catalog. */
    record Catalog(SystemTable table) implements SourceRelation {}

    /** A subquery that is computed by itself. */
    record Derived(BoundQuery query) implements SourceRelation {
        @Override
        public BitSet requires() {
            return query.requires();
        }
    }

    /**
     * The rows of functions, side by side.
     *
     * @param columns read from the calls' slots, and from that of the ordinality
     */
    record FunctionRows(SetCalls calls, int ordinalitySlot, List<Term> columns) implements SourceRelation {
        public static final int UNNUMBERED = -1;

        @Override
        public BitSet requires() {
            return Term.slotsOf(calls.entries.stream()
                    .flatMap(call -> call.term().operands().stream())
                    .toList());
        }
    }

    /** An operand of a set operation, with its columns converted to the types of the whole. */
    record Branch(BoundSelect query, List<Scalar> columns) {}

    /**
     * A union, an intersection or a difference.
     *
     * @param workSlot where the last branch of a recursive union finds the rows of the round before
     */
    record Combined(Select.SetOperator operator, boolean all, List<Branch> branches, int workSlot)
            implements SourceRelation {
        public static final int NOT_RECURSIVE = -1;

        @Override
        public BitSet requires() {
            BitSet requires = new BitSet();
            for (Branch branch : branches) requires.or(branch.query.requires());
            if (workSlot != NOT_RECURSIVE) requires.clear(workSlot);
            return requires;
        }
    }

    /** The rows of a recursive union's round before. */
    record WorkTable(int workSlot) implements SourceRelation {
        @Override
        public BitSet requires() {
            BitSet requires = new BitSet();
            requires.set(workSlot);
            return requires;
        }
    }

    /** The rows of a query or a write in {@code with}, which all its readers share. */
    record Common(CommonTable table) implements SourceRelation {
        @Override
        public BitSet requires() {
            return table.requires();
        }
    }

    /** A full join. */
    record FullyJoined(JoinGroup left, JoinGroup right, List<Term> conditions) implements SourceRelation {
        BitSet slots() {
            BitSet slots = left.slots();
            slots.or(right.slots());
            return slots;
        }

        @Override
        public BitSet requires() {
            BitSet requires = Term.slotsOf(conditions);
            requires.or(left.requires());
            requires.or(right.requires());
            requires.andNot(slots());
            return requires;
        }
    }

    /** A {@code values} list. */
    record ValuesList(List<List<Term>> rows) implements SourceRelation {
        @Override
        public BitSet requires() {
            return Term.slotsOf(rows.stream().flatMap(List::stream).toList());
        }
    }
}
