package dev.sengi.sql.routine;

import dev.sengi.spi.Session;
import dev.sengi.sql.bind.Variables;
import dev.sengi.sql.settings.Settings;
import dev.sengi.sql.syntax.Statement;
import dev.sengi.type.RecordFields;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a function needs of the session of SQL that it runs in. */
public interface StatementHost {
    /** What a statement gave. The columns are null if it gives no rows. */
    record UtilityResult(long count, @Nullable RecordFields columns, List<@Nullable Object[]> rows) {}

    Session engine();

    Settings settings();

    /** 25006 in a read-only transaction. */
    void requireWritable(String what);

    /** Runs a statement that has no plan, such as a change of the schema. */
    UtilityResult run(Statement statement, Variables variables);

    /** Ends the transaction, and begins another. */
    void restart(boolean commit);
}
