package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Interval;
import java.sql.Date;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Times of day, intervals and infinite times as parameters and results, and what is refused of them. */
class TimeValuesTest extends JdbcFixture {
    private ResultSet select(String outputs, Object... parameters) throws SQLException {
        PreparedStatement query = connection.prepareStatement("select " + outputs);
        for (int i = 0; i < parameters.length; i++) query.setObject(i + 1, parameters[i]);
        return first(query);
    }

    @Test
    void aTimeOfDayGoesInAndComesBack() throws SQLException {
        ResultSet row = select(
                "?::time, ?, ?, ?::time(1)",
                Time.valueOf("08:15:00"),
                LocalTime.of(1, 2, 3, 4500),
                LocalTime.MAX,
                LocalTime.NOON);
        assertThat(row.getObject(1)).isEqualTo(Time.valueOf("08:15:00"));
        assertThat(row.getObject(2, LocalTime.class)).isEqualTo(LocalTime.of(1, 2, 3, 5000));
        assertThat(row.getString(3)).isEqualTo("24:00:00");
        assertThat(row.getObject(3, LocalTime.class)).isEqualTo(LocalTime.MAX);
        assertThat(row.getTimestamp(4)).isEqualTo(Timestamp.valueOf("1970-01-01 12:00:00"));
        assertThat(row.getMetaData().getColumnType(4)).isEqualTo(Types.TIME);
        assertThat(row.getMetaData().getScale(4)).isEqualTo(1);
    }

    @Test
    void aCalendarGivesATimeItsZone() throws SQLException {
        Calendar tokyo = Calendar.getInstance(TimeZone.getTimeZone("Asia/Tokyo"));
        PreparedStatement query = connection.prepareStatement("select ?::time");
        query.setTime(1, new Time(0), tokyo);
        ResultSet row = first(query);
        assertThat(row.getString(1)).isEqualTo("09:00:00");
        assertThat(row.getTime(1, tokyo)).isEqualTo(new Time(0));
    }

    @Test
    void anIntervalIsItsOwnClassOrADuration() throws SQLException {
        ResultSet row = select("? + interval '1 day', ?", Duration.ofMillis(-1500), new Interval(14, 0, 0));
        assertThat(row.getObject(1)).isEqualTo(new Interval(0, 1, -1_500_000));
        assertThat(row.getObject(1, Duration.class))
                .isEqualTo(Duration.ofDays(1).minusMillis(1500));
        assertThat(row.getString(2)).isEqualTo("1 year 2 mons");
        fails("22008", () -> row.getObject(2, Duration.class));
    }

    @Test
    void infinitiesAreTheEndsOfEachClass() throws SQLException {
        Timestamp latest = new Timestamp(9_223_372_036_825_200_000L);
        Date earliest = new Date(-9_223_372_036_832_400_000L);
        ResultSet row = select(
                "?, ?, ?, ?::timestamp, ?::date",
                LocalDate.MIN,
                LocalDateTime.MAX,
                OffsetDateTime.MAX,
                latest,
                earliest);
        for (int column = 1; column <= 5; column++)
            assertThat(row.getString(column)).isEqualTo(column % 4 == 1 ? "-infinity" : "infinity");
        assertThat(row.getObject(1)).isEqualTo(earliest);
        assertThat(row.getObject(3)).isEqualTo(latest);
        assertThat(row.getObject(3, OffsetDateTime.class)).isEqualTo(OffsetDateTime.MAX);
        assertThat(row.getObject(4, LocalDateTime.class)).isEqualTo(LocalDateTime.MAX);
        assertThat(row.getObject(5, LocalDate.class)).isEqualTo(LocalDate.MIN);
    }

    @Test
    void aKeptPlanReadsThePresentAnew() throws SQLException {
        PreparedStatement query =
                connection.prepareStatement("select timestamptz 'now' = now() and ?::timestamptz = now()");
        query.setObject(1, "now", Types.OTHER);
        for (int run = 0; run < 3; run++) assertThat(first(query).getBoolean(1)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        null::timetz
        null::time(2) with time zone
        current_time
        current_time - time '01:00'
        time '01:00' at time zone 'UTC'
        now() at time zone 'CET-1CEST,M3.5.0,M10.5.0/3'
        """)
    void whatNeedsAMissingKindOfZoneIsRefused(String expression) {
        assertThat(fails("0A000", () -> value("select " + expression)).getMessage())
                .containsAnyOf("time zone", "timetz");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        timestamp '14-Aug-2025T10:00'           | 2025-08-14 10:00:00
        timestamp 'Thu 14 Aug-25 100000bc'      | 0025-08-14 10:00:00 BC
        timestamptz '2025-08-14 10:00+0530:15'  | 2025-08-14 04:29:45+00
        interval '-.5 days 1.y'                 | 1 year -12:00:00
        interval '1day2hours'                   | 1 day 02:00:00
        """)
    void spellingsOfTheFirstReleaseAreStillRead(String literal, String expected) throws SQLException {
        assertThat(value("select " + literal)).isEqualTo(expected);
    }
}
