package dev.sengi.statement;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.mapping.TableMapping;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An iteration over a query, in a statement of its own that stays open between the user's other calls. */
public final class ScanIterator<R> implements Iterator<R> {
    private final StatementRunner statements;
    private final Command command;
    private final Supplier<@Nullable R> step;
    private @Nullable R ahead;
    private boolean exhausted;

    private record Opened<R>(Command command, SelectionCursor<R> matches) {}

    public ScanIterator(StatementRunner statements, Selection<R> selection) {
        Opened<R> opened = statements.call(() -> open(statements, selection));
        this.statements = statements;
        this.command = opened.command;
        this.step = opened.matches::next;
    }

    @Override
    public boolean hasNext() {
        if (ahead != null) return true;
        if (exhausted) return false;
        if (!statements.isOpen(command)) {
            throw new SengiException(
                    SqlState.INVALID_CURSOR_STATE, "the scan was ended by closing it or by a schema change");
        }
        ahead = statements.<@Nullable R>call(step);
        exhausted = ahead == null;
        if (exhausted) close();
        return !exhausted;
    }

    @Override
    public R next() {
        if (!hasNext()) throw new NoSuchElementException();
        R row = Objects.requireNonNull(ahead);
        ahead = null;
        return row;
    }

    public void close() {
        statements.closeScan(command);
    }

    private static <R> Opened<R> open(StatementRunner statements, Selection<R> selection) {
        TableMapping<R> mapping = statements.lockTable(selection.table(), selection.readMode(), WaitPolicy.WAIT);
        Command command = statements.openScan();
        try {
            return new Opened<>(command, new SelectionCursor<>(command, mapping, selection, false));
        } catch (RuntimeException e) {
            statements.closeScan(command);
            throw e;
        }
    }
}
