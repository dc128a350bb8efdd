package dev.sengi.type;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.codec.ByteWriter;
import dev.sengi.error.CorruptionException;
import dev.sengi.schema.DataType.Kind;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RowCodecTest {
    private static SqlType<?> typeOf(Object value) {
        return value == null || value instanceof LargeValue ? SqlTypes.TEXT : SqlTypes.storing(value);
    }

    private static byte[] encode(Object... row) {
        ByteWriter out = new ByteWriter();
        RowCodec.encode(Arrays.stream(row).map(RowCodecTest::typeOf).toArray(SqlType<?>[]::new), row, out);
        return out.toArray();
    }

    private static Object[] randomRow(RandomValues values) {
        Object[] row = new Object[values.random.nextInt(10)];
        Arrays.setAll(row, i -> switch (values.random.nextInt(12)) {
            case 0 -> null;
            case 1 -> new LargeValue(Kind.NUMERIC, Integer.MAX_VALUE, i, values.anyLong() >>> 16);
            default -> values.of(values.kind());
        });
        return row;
    }

    @Test
    void theFormatIsPinned() {
        byte[] row = encode(
                null,
                true,
                (short) 0,
                -1,
                128L,
                "é",
                new BigDecimal("1.50"),
                LocalDate.of(2000, 1, 2),
                Instant.parse("2000-01-01T00:00:00.000001Z"),
                new byte[] {7},
                new LargeValue(Kind.BYTEA, 3, 2, 1));
        assertThat(HexFormat.of().formatHex(row))
                .isEqualTo("0b 00 02 10 21ff 320080 82c3a9 72020096 4101 6101 080107 06010000000300000002000000000001"
                        .replace(" ", ""));
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2, 3})
    void rowsComeBackWholeOrInPart(long seed) {
        RandomValues values = new RandomValues(seed);
        ByteBuffer page = ByteBuffer.allocateDirect(8192);
        for (int round = 0; round < 2000; round++) {
            Object[] row = randomRow(values);
            byte[] bytes = encode(row);
            int offset = page.limit() - bytes.length - round % 10;
            page.put(offset, bytes);
            assertThat(RowCodec.decodeAll(page, offset, bytes.length)).isEqualTo(row);

            int end = offset + 1;
            List<RowCodec.Field> fields = RowCodec.fields(page, offset, bytes.length);
            for (int i = 0; i < row.length; i++) {
                assertThat(fields.get(i).offset()).isEqualTo(end);
                assertThat(fields.get(i).length()).isEqualTo(RowCodec.sizeOf(typeOf(row[i]), row[i]));
                end += fields.get(i).length();
            }
            assertThat(end).isEqualTo(offset + bytes.length);

            int[] targets = new int[values.random.nextInt(12)];
            Object[] expected = new Object[targets.length];
            for (int i = 0; i < targets.length; i++) {
                targets[i] = values.random.nextBoolean() ? -1 : targets.length - 1 - i;
                if (targets[i] >= 0 && i < row.length) expected[targets[i]] = row[i];
            }
            Object[] into = new Object[targets.length];
            assertThat(RowCodec.decode(page, offset, bytes.length, targets, into))
                    .isEqualTo(row.length);
            assertThat(into).isEqualTo(expected);
        }
        assertThat(page.position()).isZero();
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {4, 5})
    void damageIsCorruptionOrAnotherRowButNoOtherFailure(long seed) {
        RandomValues values = new RandomValues(seed);
        int caught = 0;
        for (int round = 0; round < 5000; round++) {
            ByteBuffer damaged = values.damage(encode(randomRow(values)));
            try {
                RowCodec.decodeAll(damaged, 0, damaged.limit());
            } catch (CorruptionException e) {
                caught++;
            }
        }
        assertThat(caught).isGreaterThan(2500);
    }

    @Test
    void aRowOutsideItsPageIsCorruption() {
        assertThatThrownBy(() -> RowCodec.decodeAll(ByteBuffer.allocate(8), 4, Integer.MAX_VALUE))
                .isInstanceOf(CorruptionException.class);
    }

    @Test
    void largeValuesComeBackFromTheirRawBytes() {
        RandomValues values = new RandomValues(6);
        for (int round = 0; round < 300; round++) {
            Object value =
                    values.of(List.of(Kind.TEXT, Kind.BYTEA, Kind.NUMERIC).get(round % 3));
            byte[] raw = LargeValue.toBytes(value);
            LargeValue pointer = new LargeValue(LargeValue.kindOf(value), raw.length, 0, 0);
            assertThat(pointer.fromBytes(raw)).isEqualTo(value);
            assertThatThrownBy(() -> pointer.fromBytes(new byte[raw.length + 1]))
                    .isInstanceOf(CorruptionException.class);
        }
    }
}
