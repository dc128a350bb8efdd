/**
 * {@code sengi torture}: runs a random workload, crashes it, and holds what is left against a model.
 *
 * <p>A <i>life</i> is one database, from its creation through some dozens of crashes, all drawn from one seed. Workers
 * tell a journal what each transaction changed just before they commit it, while they still hold its locks, so the
 * journal has any two transactions that touch the same row in their true order. Each transaction also writes its serial
 * number into its worker's row of one table. After a crash those rows say which commits survived; the model replays
 * just those, and must then equal the database. A read is journaled with those rows as its snapshot shows them, and is
 * held against a replay of just those commits.
 *
 * <p>In serializable mode a life is a {@code SerialLife}, which is not crashed. Its workers record what each transaction
 * read and wrote, and a {@code DependencyGraph} of the committed ones must have no cycle.
 *
 * <p>In archive mode a life is an {@code ArchiveLife}, whose model is a {@code CommitTree}.
 */
@NullMarked
package dev.sengi.tools.torture;

import org.jspecify.annotations.NullMarked;
