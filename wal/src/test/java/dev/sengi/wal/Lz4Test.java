package dev.sengi.wal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import net.jpountz.lz4.LZ4Factory;
import org.junit.jupiter.api.Test;

class Lz4Test {
    @Test
    void aLiteralBlockOfAnyLengthIsOneThatTheLibraryReads() {
        Random random = new Random(1);
        for (int length = 0; length < 800; length++) {
            byte[] raw = new byte[length];
            random.nextBytes(raw);
            byte[] block = Lz4.literal(raw);
            assertThat(LZ4Factory.safeInstance().safeDecompressor().decompress(block, length))
                    .isEqualTo(raw);
            assertThat(Lz4.decompress(block, length)).isEqualTo(raw);
            assertThat(Lz4.decompress(Lz4.compress(raw), length)).isEqualTo(raw);
        }
    }

    @Test
    void aLiteralBlockOfAnotherLengthIsDamage() {
        assertThatThrownBy(() -> Lz4.decompress(Lz4.literal(new byte[20]), 19)).isInstanceOf(DamageException.class);
    }
}
