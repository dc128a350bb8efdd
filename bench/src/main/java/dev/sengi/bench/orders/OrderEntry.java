package dev.sengi.bench.orders;

import dev.sengi.bench.orders.Terminal.Outcome;
import dev.sengi.bench.store.SqlStore;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.LongAdder;

/** Order entry on one database. Its terminals are kept from one shift to the next, with their prepared statements. */
public final class OrderEntry implements AutoCloseable {
    private final SqlStore store;
    private final OrderScale scale;
    private final List<Terminal> terminals = new ArrayList<>();
    private final LongAdder transactions = new LongAdder();
    private final LongAdder orders = new LongAdder();
    private final LongAdder payments = new LongAdder();

    /** Takes up a database that {@link #load} has filled at this scale, whatever was entered since. */
    public OrderEntry(SqlStore store, OrderScale scale) throws SQLException {
        this.store = store;
        this.scale = scale;
        try (Connection connection = store.newConnection()) {
            orders.add(rowsOf(connection, "orders"));
            payments.add(rowsOf(connection, "history"));
        }
    }

    /** Creates and fills the tables. */
    public static OrderEntry load(SqlStore store, OrderScale scale) throws SQLException {
        OrderTables.create(store, scale);
        return new OrderEntry(store, scale);
    }

    /** Returns the transactions a second. */
    public double run(int threads, double seconds) throws SQLException, InterruptedException, ExecutionException {
        Shift shift = start(threads);
        Thread.sleep(Math.round(seconds * 1e3));
        return shift.stop();
    }

    /** Starts threads that work without pause until they are stopped. One shift runs at a time. */
    public Shift start(int threads) throws SQLException {
        while (terminals.size() < threads) {
            terminals.add(new Terminal(store, new OrderInput(scale, orders.sum() + terminals.size())));
        }
        return new Shift(terminals.subList(0, threads));
    }

    /** How many transactions have ended, of all five kinds. */
    public long transactions() {
        return transactions.sum();
    }

    private void count(Outcome outcome) {
        transactions.increment();
        if (outcome == Outcome.ORDER_ENTERED) orders.increment();
        if (outcome == Outcome.PAID) payments.increment();
    }

    /** Fails unless the database is consistent, and has every order and payment that was committed and no other. */
    public void check() throws SQLException {
        try (Connection connection = store.newConnection()) {
            OrderConsistency.check(connection);
            requireRows(connection, "orders", orders.sum());
            requireRows(connection, "history", payments.sum());
        }
    }

    private static void requireRows(Connection connection, String table, long committed) throws SQLException {
        long found = rowsOf(connection, table);
        if (found != committed) {
            throw new IllegalStateException(committed + " rows were committed to " + table + ", but it has " + found);
        }
    }

    private static long rowsOf(Connection connection, String table) throws SQLException {
        try (ResultSet row = new PreparedSql(connection, "select count(*) from " + table).row()) {
            return row.getLong(1);
        }
    }

    @Override
    public void close() throws SQLException {
        for (Terminal terminal : terminals) terminal.close();
    }

    /** Terminals at work. */
    public final class Shift {
        private final List<FutureTask<Boolean>> threads = new ArrayList<>();
        private final long transactionsBefore = transactions();
        private final long startNanos = System.nanoTime();
        private volatile boolean stopped;

        private Shift(List<Terminal> staffed) {
            for (Terminal terminal : staffed) {
                var work = new FutureTask<>(() -> {
                    do {
                        count(terminal.runOne());
                    } while (!stopped);
                    return true;
                });
                threads.add(work);
                new Thread(work, "terminal-" + threads.size()).start();
            }
        }

        /** Lets the transactions under way end, and returns how many ended a second. Throws if any failed. */
        public double stop() throws InterruptedException, ExecutionException {
            stopped = true;
            for (FutureTask<Boolean> thread : threads) thread.get();
            return (transactions() - transactionsBefore) / ((System.nanoTime() - startNanos) / 1e9);
        }
    }
}
