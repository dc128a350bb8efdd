package dev.sengi.txn;

import dev.sengi.codec.ByteReader;
import dev.sengi.codec.ByteWriter;
import dev.sengi.spi.SequencePosition;

/**
 * Where a sequence's counter resumes after a crash, as a log record or the control file says it: the counter's id
 * (varint), a value (8 bytes), and a flag for whether that value counts as handed out.
 */
public record SequenceRecord(int counterId, SequencePosition position) {
    void writeTo(ByteWriter out) {
        out.varint(counterId);
        out.i64(position.value());
        out.u8(position.called() ? 1 : 0);
    }

    public static SequenceRecord read(ByteReader in) {
        return new SequenceRecord(Math.toIntExact(in.varint()), new SequencePosition(in.i64(), in.u8() != 0));
    }
}
