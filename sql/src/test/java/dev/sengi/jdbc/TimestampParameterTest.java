package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.jdbc.convert.LegacyTimes;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.Random;
import java.util.TimeZone;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short ways for ordinary timestamps give what text and a calendar give. */
class TimestampParameterTest {
    private static final String[] TYPES = {
        "timestamp", "timestamp(1)", "timestamptz", "timestamptz(0)", "date", "time", "text"
    };

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "Europe/Paris", "America/St_Johns", "Africa/Monrovia", "Pacific/Apia"})
    void aParameterMeansWhatItsTextDoes(String zone) throws SQLException {
        Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone));
        Random random = new Random(zone.hashCode());
        try (Connection connection = DriverManager.getConnection("jdbc:sengi:mem:?timezone=Asia/Tokyo")) {
            for (String type : TYPES) {
                PreparedStatement both =
                        connection.prepareStatement("select cast(? as " + type + "), cast(? as " + type + ")");
                for (int i = 0; i < 100; i++) {
                    Timestamp time = new Timestamp(random.nextLong(-100_000_000_000L, 2_500_000_000_000L));
                    time.setNanos(i % 10 == 0 ? 999_999_999 : 1000 * random.nextInt(1_000_000));
                    both.setTimestamp(1, time, calendar);
                    both.setObject(2, LegacyTimes.toParameter(time, calendar).text(), Types.OTHER);
                    ResultSet row = both.executeQuery();
                    row.next();
                    assertThat(row.getString(1))
                            .as("%s as %s", time.toInstant(), type)
                            .isEqualTo(row.getString(2));
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTC", "Europe/Paris", "Australia/Lord_Howe", "Pacific/Apia"})
    void everyHalfHourOfAYearIsTheInstantThatACalendarMakesOfIt(String zone) {
        Calendar calendar = new GregorianCalendar(TimeZone.getTimeZone(zone));
        for (LocalDateTime at = LocalDateTime.of(2011, 1, 3, 0, 0); at.getYear() < 2012; at = at.plusMinutes(30)) {
            calendar.clear();
            calendar.set(2011, at.getMonthValue() - 1, at.getDayOfMonth(), at.getHour(), at.getMinute());
            Instant expected = calendar.toInstant();
            assertThat(LegacyTimes.toTimestamp(at, calendar).toInstant()).isEqualTo(expected);
        }
    }
}
