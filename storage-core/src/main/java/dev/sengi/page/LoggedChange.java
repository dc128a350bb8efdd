package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One part of a {@link RecordKind#PAGES} record, whose payload is a series of these.
 *
 * <pre>
 * varint  file id
 * varint  page number
 *      1  the change's code, plus 128 if an image follows
 *         the page as it was before the change; see PageImage
 *         the change
 * </pre>
 */
public record LoggedChange(
        int fileId, int pageNumber, @Nullable PageImage image, PageChange change) {
    private static final int HAS_IMAGE = 0x80;

    /** Writes one part, with an image of {@code pageBefore} if that is given. */
    public static void write(
            ByteWriter out,
            int fileId,
            int pageNumber,
            @Nullable ByteBuffer pageBefore,
            PageImage.Writer images,
            PageChange change) {
        out.varint(fileId);
        out.varint(pageNumber);
        out.u8(change.code() | (pageBefore == null ? 0 : HAS_IMAGE));
        if (pageBefore != null) images.write(pageBefore, out);
        change.writeTo(out);
    }

    public static LoggedChange read(ByteReader in, PageChange.Decoder decoder) {
        int fileId = Math.toIntExact(in.varint());
        int pageNumber = Math.toIntExact(in.varint());
        int code = in.u8();
        PageImage image = (code & HAS_IMAGE) == 0 ? null : PageImage.read(in);
        return new LoggedChange(fileId, pageNumber, image, decoder.read(code & ~HAS_IMAGE, in));
    }
}
