package dev.sengi.sql.plan;

import dev.sengi.sql.exec.Node;
import java.util.BitSet;
import java.util.List;

/**
 * A query as a node.
 *
 * @param slot where its rows go; they may have further values after the columns
 * @param columns each reads that slot
 * @param outputs what the columns were computed from
 * @param padded whether the rows do have further values
 * @param outerColumns the columns of enclosing queries that it reads
 * @param rows a guess at how many it gives
 */
record PlannedQuery(
        Node root,
        int slot,
        List<Field> columns,
        List<Term> outputs,
        boolean padded,
        List<Term> outerColumns,
        double rows) {
    BitSet requires() {
        return Term.slotsOf(outerColumns);
    }

    int[] outerSlots() {
        return requires().stream().toArray();
    }
}
