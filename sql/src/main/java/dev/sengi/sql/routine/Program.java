package dev.sengi.sql.routine;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.bind.Variables;
import dev.sengi.type.SqlTypes;
import java.util.List;

/**
 * A parsed body. It depends on no session and no table, and never changes.
 *
 * @param variables by slot, beginning with the parameters
 * @param found the slot of {@code found}
 * @param onlyComputes whether it only assigns, chooses and returns
 */
record Program(
        PlStep body,
        List<Variable> variables,
        List<SqlFragment> fragments,
        int found,
        Variables.Conflict onConflict,
        boolean onlyComputes) {
    /** Fails on a syntax error in any statement. One that is only unsupported fails when it runs, which may be never. */
    void checkSyntax() {
        for (SqlFragment fragment : fragments) {
            try {
                fragment.parse(name -> SqlTypes.ENUM.type());
            } catch (SengiException e) {
                if (e.sqlState().equals(SqlState.SYNTAX_ERROR))
                    throw Places.added(e, "SQL \"" + Places.shortened(fragment.text()) + "\"");
            }
        }
    }
}
