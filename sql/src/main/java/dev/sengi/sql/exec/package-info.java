/**
 * The executor: a tree of {@link dev.sengi.sql.exec.Node nodes}, pulled one row at a time.
 *
 * <p>All nodes of a statement, its subqueries' too, share one <em>frame</em>: an array with a slot for each table,
 * select list and set of aggregates. A node gives a row by putting it in its slot, and expressions are evaluated on the
 * frame. So a join copies nothing, a correlated subquery finds the outer row in place, and an empty slot is the row of
 * nulls that a left join needs. A row is never changed once it is in the frame.
 *
 * <p>A tree belongs to one prepared statement and is used again for each execution, one at a time. Its nodes and
 * expressions hold nothing of a run: that is all in the {@link dev.sengi.sql.exec.Execution}, which drops it at the end.
 */
@NullMarked
package dev.sengi.sql.exec;

import org.jspecify.annotations.NullMarked;
