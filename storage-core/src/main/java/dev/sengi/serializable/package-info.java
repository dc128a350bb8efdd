/**
 * Serializable snapshot isolation. Nobody waits here: a transaction that could complete a cycle is failed.
 *
 * <p>Say that P precedes Q if they overlap and P must come first in any serial order, mostly because P read something
 * without seeing Q's change to it. Every cycle holds a P that precedes a Q that precedes an R, where R is the first of
 * the cycle to commit, and where R committed before P's snapshot if P writes nothing. Q is the pivot.
 *
 * <p>A reader records what it is about to read, and then looks at the versions there. A writer stores its version, and
 * then looks at what others have recorded. So at least one of the two finds the other.
 */
@NullMarked
package dev.sengi.serializable;

import org.jspecify.annotations.NullMarked;
