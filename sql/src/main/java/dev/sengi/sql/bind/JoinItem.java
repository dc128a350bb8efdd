package dev.sengi.sql.bind;

import java.util.BitSet;

/** One of the things that a {@link JoinGroup} joins. */
public sealed interface JoinItem permits Source, JoinGroup {
    /** The slots that it fills. */
    BitSet slots();

    /** The slots that must be filled before it is read. */
    BitSet requires();
}
