package dev.sengi.engine;

import dev.sengi.schema.Isolation;
import dev.sengi.schema.TableLockMode;
import dev.sengi.schema.WaitPolicy;
import dev.sengi.spi.Command;
import dev.sengi.spi.Cursor;
import dev.sengi.spi.KeyRange;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.BiConsumer;

/** Whole statements for tests of races. Rows are found by the table's first index. */
final class Steps {
    private Steps() {}

    static Session begin(TestEngine engine, Isolation isolation) {
        Session session = engine.store().openSession();
        session.begin(isolation, false);
        return session;
    }

    static FutureTask<Void> start(Runnable work) {
        FutureTask<Void> task = new FutureTask<>(work, null);
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        return task;
    }

    static void write(Session session, String name, BiConsumer<Command, TableView> work) {
        TableView table = session.table(name, TableLockMode.ROW_EXCLUSIVE, WaitPolicy.WAIT);
        try (Command command = session.command()) {
            work.accept(command, table);
            command.finish();
        }
    }

    static Cursor find(Command command, TableView table, int id) {
        return command.scan(table, table.indexes().get(0), KeyRange.equalTo(id), false, null);
    }

    static void insert(Session session, String name, Object... row) {
        write(session, name, (command, table) -> command.insert(table, row));
    }

    static void set(Session session, String name, int id, int column, Object value) {
        write(session, name, (command, table) -> {
            Cursor found = find(command, table, id);
            Object[] row = found.next();
            if (row != null)
                command.update(table, found.rowId(), row, new int[] {column}, (now, newer) -> new Object[] {value});
        });
    }

    static void delete(Session session, String name, int id) {
        write(session, name, (command, table) -> {
            Cursor found = find(command, table, id);
            Object[] row = found.next();
            if (row != null) command.delete(table, found.rowId(), row, newer -> true);
        });
    }

    /** One column of every row, through the index at that position, or from the heap if it is negative. */
    static List<Object> column(Session session, String name, int index, int column) {
        TableView table = session.table(name, TableLockMode.ACCESS_SHARE, WaitPolicy.WAIT);
        try (Command command = session.command()) {
            Cursor rows = index < 0
                    ? command.scan(table, null)
                    : command.scan(table, table.indexes().get(index), KeyRange.ALL, false, null);
            List<Object> values = new ArrayList<>();
            for (Object[] row = rows.next(); row != null; row = rows.next()) values.add(row[column]);
            return values;
        }
    }
}
