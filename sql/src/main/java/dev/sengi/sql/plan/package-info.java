/**
 * From a bound statement to a {@link dev.sengi.sql.plan.StatementPlan} of executor nodes. Planning picks an index for
 * each table and an order for each join. {@code Planner} hands each kind of statement and query to its own planner, and
 * {@code RelationInfo} does the same for the items of {@code from}.
 *
 * <p>With statistics, {@code Selectivity} estimates rows and a {@code JoinSearch} weighs joins by their {@code Costs}.
 * Without them sizes only break ties, and a {@code GuessedJoinOrder} makes loops of look-ups. Either way the numbers may
 * be far off, so an equality between tables is always a look-up or a hash join. {@code TableSizes} decides between the
 * two, and says when a prepared statement must be planned again.
 */
@NullMarked
package dev.sengi.sql.plan;

import org.jspecify.annotations.NullMarked;
