package dev.sengi.jdbc;

import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Patterns that would take for ever, or more stack than there is. */
class PatternLimitsTest extends JdbcFixture {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "select repeat('a', 20001) ~ '^(a*)(a*)(a*)\\1\\2\\3$'",
                "select repeat('a', 2000000) like '%' || repeat('a', 1000000) || 'b'",
                "select count(*) from regexp_matches(repeat('a', 1000000), 'a(?!a*b)', 'g')",
                "insert into slow values (repeat('a', 1000000))"
            })
    void aSlowMatchObeysTheStatementTimeout(String sql) throws SQLException {
        execute("create table slow (t text check (t ~ '(?=a*b)'))");
        execute("set statement_timeout = 100");
        fails(SQLTimeoutException.class, "57014", () -> execute(sql));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "repeat('(', 5000) || repeat(')', 5000)",
                "repeat('(?=', 5000) || repeat(')', 5000)",
                "repeat('(a)', 5000)",
                "'((a{255}){255}){255}'",
                "'(?:(?:(?:(?:){255}){255}){255}){255}'",
                "repeat('a', 1000000)"
            })
    void tooLargeAPatternIsRefused(String pattern) {
        fails(SQLDataException.class, "2201B", () -> execute("select 'a' ~ (" + pattern + ")"));
    }

    @Test
    void theLargestPatternsWork() throws SQLException {
        execute("create table matched (found boolean not null check (found))");
        execute(
                "insert into matched values (cardinality(regexp_match('a', repeat('(', 99) || 'a' || repeat(')', 99))) = 99)");
        execute("insert into matched values (cardinality(regexp_match(repeat('a,', 120), repeat('(a),', 120))) = 120)");
        fails(SQLDataException.class, "2201B", () -> execute("select 'a' ~ repeat('(a),', 130)"));
    }
}
