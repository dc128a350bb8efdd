package dev.sengi.bench.store;

import java.io.IOException;

/** An open contender that holds the accounts table, which it creates when missing. */
public interface StoreUnderTest {
    Client connect() throws Exception;

    /** Does, unmeasured, what the store's manual advises after a bulk load. */
    default void afterLoad() throws Exception {}

    /** The length of the files that hold tables and indexes, the log aside. For those whose size is compared. */
    default long dataBytes() throws IOException {
        throw new UnsupportedOperationException("The size of this store is not measured");
    }

    /** Comes after the closing of its clients. */
    void close() throws Exception;
}
