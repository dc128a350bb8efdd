package dev.sengi.jdbc;

import dev.sengi.sql.Prepared;
import dev.sengi.sql.SqlSession;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A connection's most recently prepared statements, so that a library that prepares its SQL anew for each call still
 * has it parsed and planned once.
 */
final class PlanCache {
    private static final int CAPACITY = 256;
    private static final int MAX_SQL_CHARS = 8192;

    private record Key(String sql, @Nullable List<String> keyColumns) {
        // Written out, because linking a record's own costs a new JVM tens of milliseconds.
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key that && sql.equals(that.sql) && Objects.equals(keyColumns, that.keyColumns);
        }

        @Override
        public int hashCode() {
            return sql.hashCode();
        }
    }

    private final Map<Key, Prepared> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);

    /** Parses text; {@code keyColumns} is null for no generated keys, and empty for all columns. */
    static Prepared parse(SqlSession session, String sql, @Nullable List<String> keyColumns) {
        return keyColumns == null ? session.prepare(sql) : session.prepare(sql, keyColumns);
    }

    Prepared get(SqlSession session, String sql, @Nullable List<String> keyColumns) {
        if (sql.length() > MAX_SQL_CHARS) return parse(session, sql, keyColumns);
        Prepared prepared =
                leastRecentFirst.computeIfAbsent(new Key(sql, keyColumns), key -> parse(session, sql, keyColumns));
        if (leastRecentFirst.size() > CAPACITY)
            leastRecentFirst.remove(leastRecentFirst.keySet().iterator().next());
        return prepared;
    }
}
