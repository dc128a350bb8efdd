package dev.sengi.sql.plan;

import dev.sengi.sql.bind.Field;
import dev.sengi.sql.exec.Node;
import java.util.List;

/**
 * A query, or a write with its {@code returning} list, as a node.
 *
 * @param slot where its rows go
 * @param outputs what the columns are computed from
 * @param padded whether the rows have further values after the columns
 * @param rows a guess at how many it gives
 * @param setupCost as an {@link AccessPath} has it, and so is {@code cost}
 */
record PlannedQuery(
        Node root, int slot, List<Field> outputs, boolean padded, double rows, double setupCost, double cost) {
    /** For one whose cost nothing is weighed against. */
    PlannedQuery(Node root, int slot, List<Field> outputs, boolean padded, double rows) {
        this(root, slot, outputs, padded, rows, 0, 0);
    }
}
