package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.wal.Lz4;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One part of a {@link RecordKind#PAGES} record, whose payload is a series of these.
 *
 * <pre>
 * varint  file id
 * varint  page number
 *      1  the change's code, plus 128 if an image follows
 *    2+n  the page as it was before the change, as an LZ4 block
 *         the change
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record LoggedChange(int fileId, int pageNumber, byte @Nullable [] compressedImage, PageChange change) {
    private static final int HAS_IMAGE = 0x80;

    /** Writes one part, with an image of {@code pageBefore} if that is given. */
    public static void write(
            ByteWriter out, int fileId, int pageNumber, @Nullable ByteBuffer pageBefore, PageChange change) {
        out.varint(fileId);
        out.varint(pageNumber);
        out.u8(change.code() | (pageBefore == null ? 0 : HAS_IMAGE));
        if (pageBefore != null) {
            byte[] image = Lz4.compress(PageHeader.copyOf(pageBefore));
            out.u16(image.length);
            out.bytes(image, 0, image.length);
        }
        change.writeTo(out);
    }

    public static LoggedChange read(ByteReader in, PageChange.Decoder decoder) {
        int fileId = Math.toIntExact(in.varint());
        int pageNumber = Math.toIntExact(in.varint());
        int code = in.u8();
        byte[] image = (code & HAS_IMAGE) == 0 ? null : in.bytes(in.u16());
        return new LoggedChange(fileId, pageNumber, image, decoder.read(code & ~HAS_IMAGE, in));
    }
}
