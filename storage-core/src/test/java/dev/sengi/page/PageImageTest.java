package dev.sengi.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PageImageTest {
    private static final long SEED = 20;

    private final PageImage.Writer images = new PageImage.Writer();
    private final Random random = new Random(SEED);

    @Test
    void noiseIsLoggedPlainWithoutItsZeros() {
        for (int round = 0; round < 500; round++) {
            byte[] page = noise();
            int gapStart = 1 + random.nextInt(page.length);
            int gap = random.nextInt(page.length - gapStart + 1);
            Arrays.fill(page, gapStart, gapStart + gap, (byte) 0);
            page[0] = 1;

            assertThat(roundTrip(page).bytes().limit()).as("seed %d", SEED).isLessThan(page.length - gap + 512);
        }
    }

    @Test
    void compressionStopsWhereItDoesNotPayAndStartsAgainWhereItDoes() {
        byte[] text = new byte[PageHeader.PAGE_BYTES];
        Arrays.fill(text, (byte) 'a');
        assertThat(roundTrip(text).bytes().limit()).isLessThan(100);
        assertThat(roundTrip(noise()).bytes().limit()).isEqualTo(PageHeader.PAGE_BYTES);
        assertThat(roundTrip(text).bytes().limit()).isEqualTo(PageHeader.PAGE_BYTES);

        for (int i = 0; i < 200; i++) roundTrip(text);
        assertThat(roundTrip(text).bytes().limit()).isLessThan(100);
    }

    private PageImage roundTrip(byte[] page) {
        ByteWriter out = new ByteWriter();
        images.write(ByteBuffer.wrap(page), out);
        ByteReader in = new ByteReader(ByteBuffer.wrap(out.toArray()));
        PageImage image = PageImage.read(in);
        byte[] torn = noise();
        image.copyTo(ByteBuffer.wrap(torn));
        assertThat(torn).as("seed %d", SEED).isEqualTo(page);
        assertThat(in.hasRemaining()).isFalse();
        return image;
    }

    private byte[] noise() {
        byte[] page = new byte[PageHeader.PAGE_BYTES];
        random.nextBytes(page);
        return page;
    }
}
