package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TypesTest extends JdbcFixture {
    private static final UUID ID = UUID.fromString("a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11");

    static Stream<Arguments> values() {
        return Stream.of(
                arguments("boolean", true, "t", Types.BIT),
                arguments("smallint", (short) -7, "-7", Types.SMALLINT),
                arguments("integer", Integer.MIN_VALUE, "-2147483648", Types.INTEGER),
                arguments("bigint", Long.MAX_VALUE, "9223372036854775807", Types.BIGINT),
                arguments("real", 0.1f, "0.1", Types.REAL),
                arguments("double precision", 1e100, "1e+100", Types.DOUBLE),
                arguments("numeric(12,8)", new BigDecimal("0.00000010"), "0.00000010", Types.NUMERIC),
                arguments("numeric", BigInteger.TEN.pow(20), "100000000000000000000", Types.NUMERIC),
                arguments("text", " é\n😀 ", " é\n😀 ", Types.VARCHAR),
                arguments("bytea", new byte[] {0, -1}, "\\x00ff", Types.BINARY),
                arguments("uuid", ID, ID.toString(), Types.OTHER),
                arguments("date", LocalDate.of(2024, 2, 29), "2024-02-29", Types.DATE),
                arguments("date", Date.valueOf("1500-01-02"), "1500-01-02", Types.DATE),
                arguments(
                        "timestamp",
                        LocalDateTime.parse("2024-03-10T02:30:00.000001"),
                        "2024-03-10 02:30:00.000001",
                        Types.TIMESTAMP),
                arguments(
                        "timestamp",
                        Timestamp.valueOf("1800-01-02 03:04:05.678"),
                        "1800-01-02 03:04:05.678",
                        Types.TIMESTAMP),
                arguments(
                        "timestamptz",
                        Instant.parse("1969-12-31T23:59:59.5Z"),
                        "1969-12-31 23:59:59.5+00",
                        Types.TIMESTAMP),
                arguments(
                        "timestamptz",
                        OffsetDateTime.parse("2024-01-01T00:00Z"),
                        "2024-01-01 00:00:00+00",
                        Types.TIMESTAMP));
    }

    @ParameterizedTest
    @MethodSource("values")
    void aValueComesBackAsItWentInAndIsFoundByItself(String type, Object value, String text, int code)
            throws Exception {
        execute("create table t (v " + type + " unique, absent " + type + ")");
        PreparedStatement insert = connection.prepareStatement("insert into t values (?, ?)");
        insert.setObject(1, value);
        insert.setNull(2, code);
        insert.execute();
        ResultSet row = first("select * from t where v = ?", value);
        assertThat(row.getObject("v", value.getClass())).isEqualTo(value);
        assertThat(row.getString(1)).isEqualTo(text);
        assertThat(row.getMetaData().getColumnType(1)).isEqualTo(code);
        assertThat(row.getObject(1).getClass().getName())
                .isEqualTo(row.getMetaData().getColumnClassName(1));
        assertThat(row.getObject(2, value.getClass())).isNull();
        assertThat(row.wasNull()).isTrue();
    }

    @Test
    void gettersConvertButNeverWrapAround() throws SQLException {
        ResultSet row = first("select 300, -2.9, '42', 1e30, 'NaN'::float8, 'yes', 0.30000000000000004::float8");
        assertThat(row.getDouble(1)).isEqualTo(300);
        assertThat(row.getObject(1, long.class)).isEqualTo(300);
        assertThat(row.getInt(2)).isEqualTo(-2);
        assertThat(row.getLong(3)).isEqualTo(42);
        assertThat(row.getBoolean(6)).isTrue();
        assertThat(row.getBigDecimal(7)).isEqualTo("0.30000000000000004");
        fails("22003", () -> row.getByte(1));
        fails("22003", () -> row.getLong(4));
        assertThatThrownBy(() -> row.getInt(5)).isInstanceOf(SQLException.class);
        fails("22P02", () -> row.getInt(6));
        fails("42804", () -> row.getDate(1));
    }

    @Test
    void aCalendarSaysWhichZoneALegacyTimestampIsReadIn() throws SQLException {
        Calendar kolkata = new GregorianCalendar(TimeZone.getTimeZone("Asia/Kolkata"));
        Timestamp moment = Timestamp.from(Instant.parse("2024-01-01T20:00:00.123456Z"));
        execute("create table t (wall timestamp, moment timestamptz)");
        PreparedStatement insert = connection.prepareStatement("insert into t values (?, ?)");
        insert.setTimestamp(1, moment, kolkata);
        insert.setTimestamp(2, moment, kolkata);
        insert.execute();
        ResultSet row = first("select * from t");
        assertThat(row.getString(1)).isEqualTo("2024-01-02 01:30:00.123456");
        assertThat(row.getString(2)).isEqualTo("2024-01-01 20:00:00.123456+00");
        assertThat(row.getTimestamp(1, kolkata)).isEqualTo(moment);
        assertThat(row.getTimestamp(2)).isEqualTo(moment);
        assertThat(row.getDate(2, kolkata))
                .hasTime(Instant.parse("2024-01-01T18:30:00Z").toEpochMilli());
    }

    @Test
    void aTargetTypeConvertsTheParameter() throws SQLException {
        PreparedStatement query = connection.prepareStatement("select ? + 1, ? = '" + ID + "'::uuid, ?");
        query.setObject(1, "41", Types.INTEGER);
        query.setObject(2, ID.toString(), Types.OTHER);
        query.setObject(3, 1.255, JDBCType.NUMERIC, 2);
        ResultSet row = query.executeQuery();
        assertThat(row.next()).isTrue();
        assertThat(List.of(row.getObject(1), row.getObject(2), row.getObject(3)))
                .containsExactly(42, true, new BigDecimal("1.26"));
        fails("22P02", () -> query.setObject(1, "many", Types.INTEGER));
        fails("0A000", () -> query.setObject(1, new Object()));
    }

    @Test
    void valuesThatTheTypeCannotHoldAreRoundedOrRefused() throws SQLException {
        assertThat(first("select ? = timestamptz '1970-01-01 00:00:00.000001Z'", Instant.ofEpochSecond(0, 999))
                        .getBoolean(1))
                .isTrue();
        assertThat(first("select ?", new BigDecimal("1E+3")).getBigDecimal(1)).isEqualTo("1000");
        fails("22003", () -> first("select ?", new BigDecimal("1E+999999999")));
        fails("22021", () -> first("insert into users (name) values (?) returning id", "a\0b"));
        fails("22021", () -> first("insert into users (name) values (?) returning id", "\ud800"));
    }

    @Test
    void aBatchCopiesABufferThatItsCallerReuses() throws SQLException {
        execute("create table t (b bytea, s text)");
        PreparedStatement insert = connection.prepareStatement("insert into t values (?, ?)");
        byte[] buffer = {1};
        insert.setBytes(1, buffer);
        insert.setCharacterStream(2, new StringReader("abcdef"), 3);
        insert.addBatch();
        buffer[0] = 2;
        insert.setBinaryStream(1, new ByteArrayInputStream(buffer));
        insert.addBatch();
        insert.executeBatch();
        assertThat(Answers.to("select * from t", connection)).containsExactly("| \\x01 | abc", "| \\x02 | abc");
        fails("22023", () -> insert.setBinaryStream(1, new ByteArrayInputStream(buffer), 2));
    }

    private ResultSet first(String sql, Object... parameters) throws SQLException {
        PreparedStatement query = connection.prepareStatement(sql);
        for (int i = 0; i < parameters.length; i++) query.setObject(i + 1, parameters[i]);
        ResultSet result = query.executeQuery();
        assertThat(result.next()).isTrue();
        return result;
    }

    @Test
    void aTypeThatOnlyPostgresHasIsRefusedAndNotUnknown() throws SQLException {
        execute("create table shelf (id int)");
        fails("0A000", () -> execute("select null::shelf"));
        fails("0A000", () -> execute("create table slot (spans int4multirange)"));
        fails("42704", () -> execute("select null::drawer"));
    }
}
