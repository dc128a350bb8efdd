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
        byte[] head = in.bytes(in.u16());
        byte[] tail = in.bytes(in.u16());
        int gapEnd = PageHeader.PAGE_BYTES - tail.length;
        return new Rewrite(
                ByteBuffer.allocate(PageHeader.PAGE_BYTES).put(0, head).put(gapEnd, tail), head.length, gapEnd);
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
