package dev.sengi.sql.plan;

import java.util.BitSet;

/** One of the things that a {@link JoinGroup} joins. */
sealed interface JoinItem permits Source, JoinGroup {
    /** The slots that it fills. */
    BitSet slots();

    /** The slots that must be filled before it is read. */
    BitSet requires();
}
