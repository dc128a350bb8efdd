package dev.sengi.txn;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;

/** How many numbers a sequence may have used, as a log record or the control file says it: two varints. */
public record SequenceBound(int sequenceId, long numbers) {
    void writeTo(ByteWriter out) {
        out.varint(sequenceId);
        out.varint(numbers);
    }

    public static SequenceBound read(ByteReader in) {
        return new SequenceBound(Math.toIntExact(in.varint()), in.varint());
    }
}
