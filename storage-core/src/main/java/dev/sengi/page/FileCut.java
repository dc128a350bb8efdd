package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;

/** The payload of a {@link RecordKind#CUT} record: varints of the file's id and of how many pages it keeps. */
public record FileCut(int fileId, int pageCount) {
    public void writeTo(ByteWriter out) {
        out.varint(fileId);
        out.varint(pageCount);
    }

    public static FileCut read(ByteReader in) {
        return new FileCut(Math.toIntExact(in.varint()), Math.toIntExact(in.varint()));
    }
}
