package dev.sengi.jdbc.result;

import java.sql.SQLException;
import java.sql.Statement;

/** A statement as its result sets see it. */
public interface ResultOwner extends Statement {
    /** The fetch size that a new result set starts with. */
    int fetchSize();

    /** Hears that the user has closed one of its result sets. */
    void completed(SengiResultSet result) throws SQLException;

    @Override
    boolean isClosed();
}
