package dev.sengi.archive.format;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Some stretches of a base's files. Its object's fields are the database's id and the timeline's id. In its body each
 * stretch is the length of a file's name (1), that name, a length (4) and so many bytes, which continue that file.
 */
public final class BasePart {
    /** The room that a stretch takes beside its bytes, at most. */
    public static final int STRETCH_OVERHEAD = 32;

    private static final Pattern FILE_NAME = Pattern.compile("[1-9][0-9]{0,8}\\.pages");

    private BasePart() {}

    /** The bytes are a whole array's, from the buffer's position to its limit. */
    public record Stretch(String file, ByteBuffer bytes) {}

    public static void add(ByteBuffer body, String file, byte[] bytes, int length) {
        body.put((byte) file.length())
                .put(file.getBytes(StandardCharsets.US_ASCII))
                .putInt(length)
                .put(bytes, 0, length);
    }

    public static Envelope seal(Timeline timeline, String baseKey, long index, byte[] body) {
        return Envelope.seal(
                ArchiveNames.part(timeline.number(), baseKey, index), body, timeline.databaseId(), timeline.id());
    }

    static List<Stretch> open(Timeline timeline, String name, byte[] bytes) throws BadObjectException {
        Envelope object = Envelope.open(name, bytes, 2);
        timeline.requireOwns(object);
        object.require(object.bodyLength() <= Piece.MAX_BYTES);
        List<Stretch> stretches = new ArrayList<>();
        for (ByteBuffer in = ByteBuffer.wrap(object.body()); in.hasRemaining(); ) {
            byte[] letters = new byte[Byte.toUnsignedInt(in.get())];
            object.require(letters.length + Integer.BYTES <= in.remaining());
            int length = in.get(letters).getInt();
            String file = new String(letters, StandardCharsets.US_ASCII);
            // A name from an archive must never lead out of the target.
            object.require(FILE_NAME.matcher(file).matches() && length >= 0 && length <= in.remaining());
            stretches.add(new Stretch(file, in.duplicate().limit(in.position() + length)));
            in.position(in.position() + length);
        }
        return stretches;
    }
}
