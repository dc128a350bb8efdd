package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected answers are PostgreSQL 15's. */
class TimeZoneTest extends JdbcFixture {
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        'europe/paris'                   | Europe/Paris   | 14:00:00+02
        -3.5                             | <-03:30>+03:30 | 08:30:00-03:30
        'UTC+3'                          | UTC+3          | 09:00:00-03
        '+05:30'                         | +05:30         | 06:30:00-05:30
        interval '+05:30' hour to minute | <+05:30>-05:30 | 17:30:00+05:30
        'EST'                            | EST            | 07:00:00-05
        """)
    void aZoneIsSetAndShown(String written, String shown, String noonInUtc) throws SQLException {
        execute("set time zone " + written);
        assertThat(value("show time zone")).isEqualTo(shown);
        assertThat(value("select timestamptz '2024-07-01 12:00+00'")).isEqualTo("2024-07-01 " + noonInUtc);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        timestamptz '2024-03-10 02:30'                        | 2024-03-10 03:30:00-04
        timestamp '2024-11-03 01:30'::timestamptz             | 2024-11-03 01:30:00-05
        timestamptz '2024-03-09 12:00' + interval '1 day'     | 2024-03-10 12:00:00-04
        timestamptz '2024-03-09 12:00' + interval '24 hours'  | 2024-03-10 13:00:00-04
        timestamptz '2024-01-02 01:00+00'::date               | 2024-01-01
        '2024-01-02'::text::timestamptz::text                 | 2024-01-02 00:00:00-05
        timestamptz '1800-01-01 12:00+00'                     | 1800-01-01 07:03:58-04:56:02
        date '2024-01-02' = timestamptz '2024-01-02 05:00+00' | t
        date '2024-01-02' in (timestamptz '2024-01-02')       | t
        timestamptz '2024-01-02' in (date '2024-01-02')       | t
        localtimestamp::text = left(now()::text, -3)          | t
        current_date::text = left(now()::text, 10)            | t
        """)
    void expressionsFollowTheZone(String expression, String expected) throws SQLException {
        execute("set timezone = 'America/New_York'");
        assertThat(value("select " + expression)).isEqualTo(expected);
    }

    @Test
    void theZoneChangesWithTransactionsAndPlansWithIt() throws SQLException {
        String query = "select timestamptz '2024-01-01'";
        execute("set time zone 1; commit; begin; set local time zone 2");
        assertThat(value(query)).isEqualTo("2024-01-01 00:00:00+02");
        execute("commit; begin; set time zone 3; rollback");
        assertThat(value(query)).isEqualTo("2024-01-01 00:00:00+01");
        fails("22023", () -> value("set time zone 'nowhere'"));
    }

    @ParameterizedTest
    @CsvSource({"America/Sao_Paulo, 09:00:00-03", "GMT+05:30, 17:30:00+05:30", "PST, 05:00:00-07"})
    void aConnectionStartsInTheZoneOfTheJvm(String zone, String noonInUtc) throws SQLException {
        TimeZone usual = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone(zone));
        try {
            connection = connect("jdbc:sengi:test");
        } finally {
            TimeZone.setDefault(usual);
        }
        execute("set time zone 1; reset timezone");
        assertThat(value("select timestamptz '2024-07-01 12:00+00'")).isEqualTo("2024-07-01 " + noonInUtc);
    }

    @Test
    void aDateBeginsInTheZoneOfItsCalendar() throws SQLException {
        execute("set time zone 'UTC'");
        PreparedStatement query = connection.prepareStatement("select ?::timestamptz || ' ' || (? + 1)");
        Date date = new Date(Instant.parse("2024-01-01T20:00:00Z").toEpochMilli());
        for (int i = 1; i <= 2; i++) query.setDate(i, date, Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo")));
        assertThat(first(query).getString(1)).isEqualTo("2024-01-01 15:00:00+00 2024-01-03");
    }

    @Test
    void storedConstantsKeepTheirInstantsWhileChecksAndMessagesFollowTheSession() throws SQLException {
        execute(
                "set time zone 9; create table t (n int, at timestamptz unique default '2024-01-01' check (at::date < '2024-06-01'));"
                        + "create index on t (n) where at > '2024-01-01'");
        fails("23514", () -> value("insert into t values (1, '2024-06-01 01:00')"));
        execute("set time zone 1; insert into t values (1, default), (2, '2024-06-01 01:00+09')");
        assertThat(value("select at from t where n = 1")).isEqualTo("2023-12-31 16:00:00+01");
        assertThat(fails("23505", () -> value("insert into t default values")).getMessage())
                .contains("(2023-12-31 16:00:00+01)");
        execute("set time zone 12");
        assertThat(value("select count(*) from t where n = 1 and at > '2024-01-01'"))
                .isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource({"America/New_York, 2024-03-10", "America/New_York, 2024-11-03", "Pacific/Apia, 2011-12-30"})
    void anIndexFindsWhatAScanDoesWhereTheClocksChange(String zone, String day) throws SQLException {
        execute("set time zone '" + zone + "'");
        for (String table : List.of("scanned", "indexed")) {
            execute("create table %s (t timestamp, d date)".formatted(table));
            execute(
                    "insert into %s select x, x from (select date '%s' + n * interval '30 min' x from generate_series(-60, 60) n) s"
                            .formatted(table, day));
        }
        execute("create index on indexed (t); create index on indexed (d)");
        for (String test : List.of("t =", "t <", "t <=", "t >", "t >=", "d =", "d <=", "d >=")) {
            for (int hour = -1; hour < 4; hour++) {
                String where = " where %s timestamptz '%s' + %d * interval '1 hour'".formatted(test, day, hour);
                assertThat(rows(
                                        connection
                                                .createStatement()
                                                .executeQuery("explain select * from indexed" + where),
                                        "QUERY PLAN")
                                .toString())
                        .contains("Index scan");
                assertThat(value("select count(*) from indexed" + where))
                        .as(where)
                        .isEqualTo(value("select count(*) from scanned" + where));
            }
        }
    }
}
