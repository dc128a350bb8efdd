/**
 * From a statement to a {@link dev.sengi.sql.plan.StatementPlan}. Binding resolves names into typed {@code Term}s, locking each
 * table as it is met. Planning picks an index for each table and an order for each join.
 *
 * <p>A prepared statement may be planned while its tables are empty and run when they are large. So sizes only break
 * ties: an index that serves a condition is always used, and an equality between tables is always a look-up.
 */
@NullMarked
package dev.sengi.sql.plan;

import org.jspecify.annotations.NullMarked;
