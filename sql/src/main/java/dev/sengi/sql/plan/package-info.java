/**
 * From a bound statement to a {@link dev.sengi.sql.plan.StatementPlan} of executor nodes. Planning picks an index for
 * each table and an order for each join. {@code Planner} hands each kind of statement and query to its own planner, and
 * {@code RelationInfo} does the same for the items of {@code from}.
 *
 * <p>A prepared statement may be planned while its tables are empty and run when they are large. So sizes only break
 * ties: an index that serves a condition is always used, and an equality between tables is always a look-up.
 */
@NullMarked
package dev.sengi.sql.plan;

import org.jspecify.annotations.NullMarked;
