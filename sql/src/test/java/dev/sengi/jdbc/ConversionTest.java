package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.util.Calendar;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConversionTest extends JdbcFixture {
    private String echo(Object value, int type) throws SQLException {
        PreparedStatement query = connection.prepareStatement("select ?");
        query.setObject(1, value, type);
        return first(query).getString(1);
    }

    @Test
    void aTargetTypeConvertsAsJdbcDoes() throws SQLException {
        assertThat(echo(1234567.5f, Types.NUMERIC)).isEqualTo("1234567.5");
        assertThat(echo(0x1p53, Types.DECIMAL)).isEqualTo("9007199254740992");
        assertThat(echo(-1.9, Types.INTEGER)).isEqualTo("-1");
        assertThat(echo(new BigDecimal("2.5"), Types.BIGINT)).isEqualTo("2");
        assertThat(echo(Timestamp.valueOf("2024-06-15 10:00:00"), Types.VARCHAR))
                .isEqualTo("2024-06-15 10:00:00.0");
        fails("22003", () -> echo(70_000, Types.SMALLINT));
    }

    @Test
    void gettersReadTextAndRefuseToOverflow() throws SQLException {
        ResultSet row =
                first(connection.prepareStatement("select '2024-01-02 03:04:05+02', '10:11:12', 1e300::float8, 1e400"));
        assertThat(row.getTimestamp(1).toInstant()).isEqualTo("2024-01-02T01:04:05Z");
        assertThat(row.getObject(1, Calendar.class).toInstant()).isEqualTo("2024-01-02T01:04:05Z");
        assertThat(row.getTime(2)).hasToString("10:11:12");
        fails("22003", () -> row.getFloat(3));
        fails("22003", () -> row.getDouble(4));
    }

    @Test
    void aNullHasItsOwnTypeAndNotThatOfAnEarlierValue() throws SQLException {
        PreparedStatement half = connection.prepareStatement("select coalesce(?, 7) / 2");
        half.setNull(1, Types.DOUBLE);
        assertThat(first(half).getObject(1)).isEqualTo(3.5);
        half.setObject(1, null);
        assertThat(first(half).getObject(1)).isEqualTo(3);
        half.setNull(1, Types.VARCHAR);
        assertThat(first(half).getObject(1)).isEqualTo(3);
        half.setString(1, "8");
        fails("42804", half::executeQuery);
        PreparedStatement negated = connection.prepareStatement("select -?");
        negated.setNull(1, Types.INTEGER);
        assertThat(first(negated).getObject(1)).isNull();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\0b", "a\ud800", "\udc00a"})
    void textThatIsNotUnicodeIsRefused(String text) {
        fails("22021", () -> echo(text, Types.OTHER));
        fails("22021", () -> value("select 1 as \"" + text + "\""));
        fails("22021", () -> {
            PreparedStatement query = connection.prepareStatement("select md5(?)");
            query.setString(1, text);
            query.execute();
        });
    }

    @Test
    void metaDataInventsNoScaleAndNoCatalog() throws SQLException {
        execute("create table rates (a numeric, b numeric(9), c numeric(9, 2))");
        assertThat(rows(connection.getMetaData().getColumns(null, null, "rates", null), "DECIMAL_DIGITS"))
                .containsExactly("null", "0", "2");
        assertThat(connection
                        .getMetaData()
                        .getTables("elsewhere", null, null, null)
                        .next())
                .isFalse();
        assertThat(connection
                        .getMetaData()
                        .getPrimaryKeys("elsewhere", null, "users")
                        .next())
                .isFalse();
    }

    @Test
    void aTildeIsTheHomeDirectory() throws SQLException {
        assertThat(ConnectionOptions.toDirectory("~/shop")).isEqualTo(Path.of(System.getProperty("user.home"), "shop"));
        assertThat(ConnectionOptions.toDirectory("~shop")).isEqualTo(Path.of("~shop"));
    }
}
