package dev.sengi.page;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;

/**
 * The payload of a {@link RecordKind#CHECKPOINT} record: two varints.
 *
 * @param redoLsn each page's first change after this brings its image, so a follower may restart from here
 * @param firstKeptXid no page holds an aborted id below this
 */
public record CheckpointRecord(long redoLsn, long firstKeptXid) {
    public void writeTo(ByteWriter out) {
        out.varint(redoLsn);
        out.varint(firstKeptXid);
    }

    public static CheckpointRecord read(ByteReader in) {
        return new CheckpointRecord(in.varint(), in.varint());
    }
}
