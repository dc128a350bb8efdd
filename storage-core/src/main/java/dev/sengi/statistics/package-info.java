/**
 * The statistics by which SQL chooses plans: taken from a sample of each table's pages, and kept in a file of their own.
 *
 * <p>No answer and no row depends on them. So they are outside the log, the checkpoints and the transactions, their file
 * is never synced, and whatever is wrong with it means only that tables are sampled again.
 */
@NullMarked
package dev.sengi.statistics;

import org.jspecify.annotations.NullMarked;
