package dev.sengi.jdbc.result;

import java.sql.SQLException;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows behind a result set. */
public interface ResultRows {
    boolean hasNext() throws SQLException;

    /** Only after {@link #hasNext} has given true. */
    @Nullable
    Object[] next();

    /** Drops the unread rows. */
    default void close() throws SQLException {}

    static ResultRows of(List<@Nullable Object[]> list) {
        Iterator<@Nullable Object[]> rows = list.iterator();
        return new ResultRows() {
            @Override
            public boolean hasNext() {
                return rows.hasNext();
            }

            @Override
            public @Nullable Object[] next() {
                return rows.next();
            }
        };
    }
}
