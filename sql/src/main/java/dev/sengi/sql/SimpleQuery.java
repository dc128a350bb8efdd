package dev.sengi.sql;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.syntax.Parser;
import dev.sengi.sql.syntax.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A text of the protocol's simple form: any number of statements without parameters, run one at a time. */
public final class SimpleQuery {
    private static final Object[] NO_VALUES = {};

    private final SqlSession session;
    private final String text;
    private final Prepared prepared;
    private final @Nullable Object[] values;

    SimpleQuery(SqlSession session, String text, Prepared prepared, @Nullable Object[] values) {
        this.session = session;
        this.text = text;
        this.prepared = prepared;
        this.values = values;
    }

    static SimpleQuery parse(SqlSession session, String text) {
        Prepared prepared = new Prepared(session, text, Parser.parseNumbered(text), List.of());
        int count = prepared.statementCount();
        // PostgreSQL reads the whole text before it runs any of it.
        if (count > 0
                && prepared.statement(count - 1) instanceof Statement.Invalid invalid
                && invalid.sqlState().equals(SqlState.SYNTAX_ERROR)) throw invalid.failure();
        if (prepared.parameterCount() > 0)
            throw new SengiException(
                    SqlState.UNDEFINED_PARAMETER, "there is no parameter $" + prepared.parameterCount());
        return new SimpleQuery(session, text, prepared, NO_VALUES);
    }

    public int statementCount() {
        return prepared.statementCount();
    }

    /** Whether that statement fetches from a cursor that was declared to give binary values. */
    public boolean fetchesBinary(int index) {
        return session.portals().givesBinary(prepared.statement(index));
    }

    public Result execute(int index) {
        session.block.inScript = statementCount() > 1;
        session.continuesText = index > 0;
        return prepared.executeOne(index, text, values);
    }
}
