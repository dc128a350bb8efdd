package dev.sengi.type;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.sengi.error.SengiException;
import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

public class ValuesTest {
    public static void assertFails(String sqlState, Runnable work) {
        assertThat(catchThrowableOfType(SengiException.class, work::run))
                .isNotNull()
                .extracting(SengiException::sqlState)
                .isEqualTo(sqlState);
    }

    private static Object fit(DataType type, Object value) {
        return Values.fit(Column.of("c", type), value);
    }

    @Test
    void textIsCheckedAndLimitedByCharacters() {
        assertThat(fit(DataType.varchar(2), "😀😀  ")).isEqualTo("😀😀");
        assertFails("22001", () -> fit(DataType.varchar(2), "abc"));
        for (String bad : List.of("a\0", "\ud83d", "\ude00\ud83d", "\ud83dx"))
            assertFails("22021", () -> fit(DataType.TEXT, bad));
    }

    @Test
    void aValueOfAnotherClassNamesTheColumn() {
        assertThatThrownBy(() -> fit(DataType.BIGINT, 1)).hasMessageContainingAll("\"c\"", "bigint", "Integer");
    }

    @Test
    void vastExponentsAreSettledWithoutBeingExpanded() {
        assertFails("22003", () -> fit(DataType.NUMERIC, new BigDecimal("1e999999999")));
        assertFails("22003", () -> fit(DataType.numeric(5, 2), new BigDecimal("1e999999999")));
        assertFails("22003", () -> Values.convert(new BigDecimal("1e999999999"), DataType.INTEGER));
        assertThat(fit(DataType.numeric(5, 2), new BigDecimal("1e-999999999"))).isEqualTo(new BigDecimal("0.00"));
        assertThat(fit(DataType.NUMERIC, new BigDecimal("0e999999999"))).isEqualTo(BigDecimal.ZERO);
        assertThat(fit(DataType.NUMERIC, new BigDecimal("1e3"))).isEqualTo(new BigDecimal("1000"));
    }

    @Test
    void timesAreRoundedToMicrosecondsWithinTheirRange() {
        assertThat(fit(DataType.TIMESTAMPTZ, Instant.ofEpochSecond(0, 999_999_600)))
                .isEqualTo(Instant.ofEpochSecond(1));
        assertFails("22008", () -> fit(DataType.TIMESTAMPTZ, Instant.MAX.minusSeconds(1)));
        assertFails("22008", () -> fit(DataType.TIMESTAMP, LocalDateTime.of(294_276, 12, 31, 23, 59, 59, 999_999_999)));
        assertFails("22008", () -> fit(DataType.DATE, LocalDate.MIN.plusDays(1)));
    }

    @Test
    void conversionFollowsAssignment() {
        assertThat(Values.convert(2.5, DataType.INTEGER)).isEqualTo(2);
        assertThat(Values.convert(BigInteger.TEN, DataType.SMALLINT)).isEqualTo((short) 10);
        assertThat(Values.convert(OffsetDateTime.parse("1970-01-01T02:00+02:00"), DataType.TIMESTAMPTZ))
                .isEqualTo(Instant.EPOCH);
        assertFails("42804", () -> Values.convert("1", DataType.INTEGER));
        assertFails("42804", () -> Values.convert(new Object(), DataType.TEXT));
    }

    @Test
    void equalValuesShareAHashKey() {
        BigDecimal longOne = BigDecimal.ONE.setScale(500, RoundingMode.UNNECESSARY);
        assertThat(hashKey(longOne)).isEqualTo(hashKey(new BigDecimal("1.0")));
        assertThat(hashKey(-0.0)).isEqualTo(hashKey(0.0));
        assertThat(hashKey(new byte[] {1})).isEqualTo(hashKey(new byte[] {1}));
    }

    @Test
    void orderIsByCodePointAndUnsigned() {
        assertThat(SqlTypes.TEXT.compare("\uffff", "😀")).isNegative();
        assertThat(SqlTypes.UUID.compare(new UUID(1, 0), new UUID(-1, 0))).isNegative();
        assertThat(SqlTypes.DOUBLE.compare(Double.POSITIVE_INFINITY, Float.NaN)).isNegative();
    }

    @Test
    void floatsReadBackFromTheirText() {
        long seed = 20_240_229;
        Random random = new Random(seed);
        for (int i = 0; i < 2000; i++) {
            Double wide = Double.longBitsToDouble(random.nextLong());
            Float narrow = Float.intBitsToFloat(random.nextInt());
            assertThat(Values.parse(DataType.DOUBLE, Values.toText(wide)))
                    .as("seed %d", seed)
                    .isEqualTo(wide);
            assertThat(Values.parse(DataType.REAL, Values.toText(narrow)))
                    .as("seed %d", seed)
                    .isEqualTo(narrow);
        }
    }

    @Test
    void caseFollowsUnicode13OnEveryJdk() {
        assertThat(LetterCase.LOWER.apply("AÉΣ\u0130\ua7c0")).isEqualTo("aéσi\ua7c0");
        for (int point = 1; point < 0x250; point++) {
            assertThat(LetterCase.LOWER.apply(Character.toString(point)).codePointAt(0))
                    .isEqualTo(Character.toLowerCase(point));
        }
    }

    @Test
    void namesAreQuotedOnlyWhenTheyMustBe() {
        assertThat(Stream.of("email", "order", "Email", "a\"b", "1st").map(Names::quote))
                .containsExactly("email", "\"order\"", "\"Email\"", "\"a\"\"b\"", "\"1st\"");
    }

    private static Object hashKey(Object value) {
        return SqlTypes.storing(value).hashKey(value, ZoneOffset.UTC);
    }
}
