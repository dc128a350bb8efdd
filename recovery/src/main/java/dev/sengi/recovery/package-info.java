/**
 * The control file, checkpoints, redo and backups. Pages and transactions are known only as a {@link
 * dev.sengi.recovery.Recoverable}.
 *
 * <p>Why a crash loses nothing: the control file names a redo point. Every change logged before it is in the synced
 * data files. Every page changed after it has its whole image in the log, ahead of its changes, and no page is written
 * before its log. So redo rebuilds each such page from the log alone, whatever the crash left of it.
 */
@NullMarked
package dev.sengi.recovery;

import org.jspecify.annotations.NullMarked;
