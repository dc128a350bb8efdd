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
 */
record PlannedQuery(Node root, int slot, List<Field> outputs, boolean padded, double rows) {}
