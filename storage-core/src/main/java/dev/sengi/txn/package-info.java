/**
 * Transaction ids, their outcomes, and snapshots.
 *
 * <p>Each commit gets the next commit sequence number (CSN), in memory only; a snapshot is the latest CSN at one
 * moment. An id read from a tuple must be looked up while the page is latched: once vacuum has cleared it from the
 * page, an aborted id may be forgotten, and would then read as committed.
 */
@NullMarked
package dev.sengi.txn;

import org.jspecify.annotations.NullMarked;
