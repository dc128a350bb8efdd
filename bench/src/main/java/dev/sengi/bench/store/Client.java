package dev.sengi.bench.store;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One thread's way into the accounts table. Each call is one transaction, and a write is durable when it returns. */
public interface Client {
    /** Inserts the rows with these consecutive ids, failing on an id or an e-mail that is taken. */
    void insert(long firstId, int rows) throws Exception;

    @Nullable
    Account get(String email) throws Exception;

    /** Hands over, in order, the rows whose ids lie in this range. */
    void scan(long firstId, int rows, Consumer<Account> sink) throws Exception;

    /** Adds {@link Accounts#CREDIT} to the balance of each of these rows. */
    void credit(long[] ids) throws Exception;

    default void close() throws Exception {}
}
