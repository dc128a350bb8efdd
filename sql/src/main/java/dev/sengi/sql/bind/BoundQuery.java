package dev.sengi.sql.bind;

import java.util.BitSet;
import java.util.List;

/** A query of any kind, as the statement or expression around it sees it. */
public sealed interface BoundQuery extends BoundStatement permits BoundSelect {
    /** The result's columns, as they are computed. */
    List<Field> outputs();

    /** Where its rows go. They may have further values after the columns. */
    int slot();

    /** The columns of enclosing queries that it reads. */
    List<Term> outerColumns();

    /** The result's columns, as they are read back from the slot. */
    default List<Field> columns() {
        return Field.columnsIn(slot(), outputs());
    }

    /** The slots that must be filled before it runs. */
    default BitSet requires() {
        return Term.slotsOf(outerColumns());
    }
}
