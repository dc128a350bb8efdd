package dev.sengi.bench.store;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;

/** A database for an application to run on, with what its store needs so that portable SQL is fast and durable. */
@FunctionalInterface
public interface SqlStore {
    /** The statements of one transaction, ending in its commit or rollback. */
    interface Transaction {
        /** Returns whether it committed. */
        boolean run() throws SQLException;
    }

    /** A database that needs nothing but its URL, as Sengi and PostgreSQL do. */
    static SqlStore at(String url) {
        return () -> DriverManager.getConnection(url);
    }

    Connection newConnection() throws SQLException;

    /** Rewrites a {@code create table} as the store's manual advises. */
    default String tune(String createTable) {
        return createTable;
    }

    /** Runs a transaction that writes, and returns whether it committed. If so, it is durable. */
    default boolean write(Connection connection, Transaction transaction) throws SQLException {
        return transaction.run();
    }

    /** Does, unmeasured, what the store's manual advises after a bulk load. */
    default void afterLoad() throws SQLException {}
}
