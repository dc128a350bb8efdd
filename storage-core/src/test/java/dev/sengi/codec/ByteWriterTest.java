package dev.sengi.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sengi.error.CorruptionException;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.RandomValues;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ByteWriterTest {
    @ParameterizedTest(name = "seed {0}")
    @ValueSource(longs = {1, 2})
    void whatIsWrittenIsReadBack(long seed) {
        RandomValues values = new RandomValues(seed);
        for (int i = 0; i < 2000; i++) {
            long number = values.anyLong();
            String text = (String) values.of(Kind.TEXT);
            ByteWriter out = new ByteWriter(i % 9);
            out.varint(number);
            assertThat(out.length()).isEqualTo(ByteWriter.varintSize(number));
            out.u8((int) number);
            out.u16((int) number);
            out.string(text);
            out.i32((int) number);
            out.i64(number);
            out.u48(number);
            ByteReader in = new ByteReader(ByteBuffer.wrap(out.toArray()).order(ByteOrder.LITTLE_ENDIAN));
            assertThat(in.varint()).isEqualTo(number);
            assertThat(in.u8()).isEqualTo(number & 0xFF);
            assertThat(in.u16()).isEqualTo(number & 0xFFFF);
            assertThat(in.bytes(in.count())).isEqualTo(text.getBytes(UTF_8));
            assertThat(in.i32()).isEqualTo((int) number);
            assertThat(in.i64()).isEqualTo(number);
            assertThat(in.u48()).isEqualTo(number & 0xFFFF_FFFF_FFFFL);
            assertThat(in.hasRemaining()).isFalse();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "80", "0561", "ffffffff07", "ffffffffffffffffff01", "ffffffffffffffffffff00"})
    void aWildLengthIsCorruption(String hex) {
        ByteReader in = new ByteReader(ByteBuffer.wrap(HexFormat.of().parseHex(hex)));
        assertThatThrownBy(in::string).isInstanceOf(CorruptionException.class);
    }

    @Test
    void halfASurrogatePairIsRefusedRatherThanReplaced() {
        assertThatThrownBy(() -> new ByteWriter().string("a\uD83D")).hasMessageContaining("U+D83D");
    }
}
