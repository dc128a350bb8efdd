package dev.sengi.type;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class KeyCodecTest {
    private static final long SEED = 20_240_229;

    private static byte[] key(Kind kind, Object value, boolean descending, boolean nullsFirst) {
        ByteWriter out = new ByteWriter();
        KeyCodec.encode(SqlTypes.of(RandomValues.typeOf(kind)), value, descending, nullsFirst, out);
        return out.toArray();
    }

    static Stream<Kind> orderedKinds() {
        return RandomValues.KINDS.stream()
                .filter(kind -> SqlTypes.of(RandomValues.typeOf(kind)).isOrdered());
    }

    private static String hex(Object value) {
        return HexFormat.of().formatHex(key(Values.typeOf(value).kind(), value, false, false));
    }

    @ParameterizedTest(name = "{0}, seed " + SEED)
    @MethodSource("orderedKinds")
    void bytesOrderAsValuesDoAndComeBack(Kind kind) {
        RandomValues values = new RandomValues(SEED);
        for (int round = 0; round < 3000; round++) {
            boolean descending = round % 2 == 0;
            Object a = values.of(kind);
            Object b = values.of(kind);
            byte[] first = key(kind, a, descending, false);
            byte[] second = key(kind, b, descending, true);
            int order = Integer.signum(
                    descending
                            ? SqlTypes.of(RandomValues.typeOf(kind)).erased().compare(b, a)
                            : SqlTypes.of(RandomValues.typeOf(kind)).erased().compare(a, b));
            assertThat(Integer.signum(Arrays.compareUnsigned(first, second)))
                    .as("%s and %s", a, b)
                    .isEqualTo(order);
            assertThat(Arrays.mismatch(first, second))
                    .as("prefix-free")
                    .isLessThan(Math.min(first.length, second.length));
            assertThat(first[0]).isEqualTo((byte) KeyCodec.PRESENT);

            ByteReader in = new ByteReader(ByteBuffer.wrap(first));
            Object back = KeyCodec.decode(RandomValues.typeOf(kind), descending, in);
            assertThat(back).isInstanceOf(kind.valueClass());
            assertThat(SqlTypes.of(RandomValues.typeOf(kind)).erased().compare(back, a))
                    .as("%s and %s", back, a)
                    .isZero();
            assertThat(in.hasRemaining()).isFalse();
        }
    }

    @ParameterizedTest(name = "{0}, seed " + SEED)
    @MethodSource("orderedKinds")
    void damageIsCorruptionOrAnotherValueButNoOtherFailure(Kind kind) {
        RandomValues values = new RandomValues(SEED);
        int caught = 0;
        for (int round = 0; round < 500; round++) {
            ByteReader in = new ByteReader(values.damage(key(kind, values.of(kind), round % 2 == 0, false)));
            try {
                KeyCodec.decode(RandomValues.typeOf(kind), round % 2 == 0, in);
            } catch (CorruptionException e) {
                caught++;
            }
        }
        assertThat(caught).isGreaterThan(200);
    }

    @Test
    void theFormatIsPinned() {
        assertThat(List.of(hex((short) 5), hex(5), hex(5L))).containsOnly("018000000000000005");
        assertThat(List.of(hex(0.0), hex(-0.0), hex(-0.0f))).containsOnly("018000000000000000");
        assertThat(List.of(hex(new BigDecimal("12.5")), hex(new BigDecimal("12.500"))))
                .containsOnly("01c20d3300");
        assertThat(hex("aé")).isEqualTo("0161c3a900");
        assertThat(hex(new byte[] {0, 1})).isEqualTo("0100ff010000");
        assertThat(hex(LocalDate.of(1999, 12, 31))).isEqualTo("017fffffffffffffff");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void nullMarkersAreNeverInverted(boolean descending) {
        assertThat(key(Kind.TEXT, null, descending, true)).containsExactly(KeyCodec.NULL_FIRST);
        assertThat(key(Kind.TEXT, null, descending, false)).containsExactly(KeyCodec.NULL_LAST);
        assertThat(KeyCodec.decode(DataType.TEXT, descending, new ByteReader(ByteBuffer.wrap(new byte[] {2}))))
                .isNull();
    }

    @Test
    void aNumericGetsItsTypesScaleBack() {
        ByteReader in = new ByteReader(ByteBuffer.wrap(key(Kind.NUMERIC, new BigDecimal("100.00"), false, false)));
        assertThat(KeyCodec.decode(DataType.numeric(8, 2), false, in)).hasToString("100.00");
    }

    @Test
    void textWithNulIsRefused() {
        assertThatThrownBy(() -> hex("a\0b")).hasMessageContaining("U+0000");
    }
}
