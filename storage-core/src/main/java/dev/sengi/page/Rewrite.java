package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import java.nio.ByteBuffer;

/** Replaces a whole page, so it needs no image. The zeros in the page's middle are left out. */
public final class Rewrite implements PageChange {
    public static final int CODE = 1;

    public static final Rewrite TO_FREE_PAGE =
            new Rewrite(PageHeader.blank(PageHeader.FREE), PageHeader.BYTES, PageHeader.PAGE_BYTES);

    private final byte[] content;
    private final int gapStart;
    private final int gapEnd;

    @SuppressWarnings("ByteBufferBackingArray") // The content is a whole array.
    public Rewrite(ByteBuffer content, int gapStart, int gapEnd) {
        this.content = content.array();
        this.gapStart = gapStart;
        this.gapEnd = gapEnd;
    }

    public static Rewrite read(ByteReader in) {
        byte[] content = new byte[PageHeader.PAGE_BYTES];
        int gapStart = in.u16();
        in.bytes(content, 0, gapStart);
        int gapEnd = content.length - in.u16();
        in.bytes(content, gapEnd, content.length - gapEnd);
        return new Rewrite(ByteBuffer.wrap(content), gapStart, gapEnd);
    }

    /** The page as it will be. Not to be changed. */
    public ByteBuffer content() {
        return ByteBuffer.wrap(content);
    }

    @Override
    public int code() {
        return CODE;
    }

    @Override
    public void writeTo(ByteWriter out) {
        out.u16(gapStart);
        out.bytes(content, 0, gapStart);
        out.u16(content.length - gapEnd);
        out.bytes(content, gapEnd, content.length - gapEnd);
    }

    @Override
    public void applyTo(ByteBuffer page) {
        page.put(0, content);
    }

    @Override
    public String describe() {
        return "rewrite, " + (content.length - gapEnd + gapStart) + " bytes in use";
    }
}
