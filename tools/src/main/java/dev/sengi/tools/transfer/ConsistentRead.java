package dev.sengi.tools.transfer;

import dev.sengi.inspect.RowAddress;
import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.Session;
import dev.sengi.spi.Store;
import dev.sengi.spi.TableView;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ProgressBar;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A database opened only to be read, whole tables at a time, as it stood at one moment. */
final class ConsistentRead implements AutoCloseable {
    private final Console console;
    private final Store store;
    private final Session session;

    ConsistentRead(Path database, Console console) {
        this.console = console;
        store = Databases.openForReading(database);
        session = store.openSession();
        session.begin(Isolation.REPEATABLE_READ, true);
    }

    Session session() {
        return session;
    }

    /**
     * In stored order, with each long value as a {@link dev.sengi.type.StreamedValue}. Shows its progress, unless the rows
     * themselves are going to the terminal.
     */
    void forEachRow(TableView table, Consumer<@Nullable Object[]> action) {
        TableView locked = session.table(table.qualifiedName(), TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        boolean showsProgress = !console.isTerminal(Console.Stream.OUT);
        try (Command command = session.command();
                ProgressBar progress = new ProgressBar(console, table.displayName(), "row", locked.pageCount())) {
            command.streamLargeValues();
            Cursor rows = command.scan(locked, null);
            long count = 0;
            for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
                action.accept(row);
                if (showsProgress) progress.update(RowAddress.of(rows.rowId()).page(), ++count);
            }
        }
    }

    @Override
    public void close() {
        try (store) {
            session.close();
        }
    }
}
