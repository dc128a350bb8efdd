package dev.sengi.bench.orders;

import dev.sengi.bench.store.SqlStore;
import java.sql.Connection;
import java.sql.SQLException;

/** One clerk's connection, which runs the five transactions in TPC-C's mix, at read committed. For one thread. */
final class Terminal implements AutoCloseable {
    /** What a transaction came to. */
    enum Outcome {
        ORDER_ENTERED,
        ORDER_REFUSED,
        PAID,
        DELIVERED,
        ANSWERED
    }

    private final SqlStore store;
    private final Connection connection;
    private final OrderInput input;
    private final NewOrder newOrder;
    private final Payment payment;
    private final Delivery delivery;
    private final Enquiries enquiries;

    Terminal(SqlStore store, OrderInput input) throws SQLException {
        this.store = store;
        this.input = input;
        connection = store.newConnection();
        connection.setAutoCommit(false);
        newOrder = new NewOrder(connection, input);
        payment = new Payment(connection, input);
        delivery = new Delivery(connection, input);
        enquiries = new Enquiries(connection, input);
    }

    /** Rows are locked in one order throughout, so no store has cause to abort a transaction, and none is retried. */
    Outcome runOne() throws SQLException {
        int draw = input.between(0, 99);
        if (draw < 45) return write(newOrder::run) ? Outcome.ORDER_ENTERED : Outcome.ORDER_REFUSED;
        if (draw < 88) {
            write(() -> {
                payment.run();
                return true;
            });
            return Outcome.PAID;
        }
        if (draw < 92) {
            write(() -> {
                delivery.run();
                return true;
            });
            return Outcome.DELIVERED;
        }
        if (draw < 96) enquiries.orderStatus();
        else enquiries.stockLevel();
        connection.commit();
        return Outcome.ANSWERED;
    }

    private interface Statements {
        /** Returns whether to commit. */
        boolean run() throws SQLException;
    }

    private boolean write(Statements statements) throws SQLException {
        return store.write(connection, () -> {
            boolean committed = false;
            try {
                if (statements.run()) {
                    connection.commit();
                    committed = true;
                }
            } finally {
                // Also after a failure, or the other terminals would wait for this one's locks for ever.
                if (!committed) connection.rollback();
            }
            return committed;
        });
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
