package dev.sengi.tools.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.sengi.schema.DataType.Kind;
import dev.sengi.sql.spill.ValueSpool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Enumeration;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps long values in a temporary file while they are read, so that the heap need not hold them.
 * The file is made when first needed and leaves nothing behind. Failures are {@link UncheckedIOException}s.
 */
public final class Spool implements AutoCloseable {
    private static final int BLOCK_BYTES = 64 * 1024;
    private static final long MAX_VALUE_BYTES = Integer.MAX_VALUE - 8;

    private @Nullable FileChannel file;
    private long valueStart;
    private long end;

    /** Adds to the value being read. A piece must not end within a surrogate pair. */
    public void append(String piece) {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("sengi-value-", ".tmp"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            for (ByteBuffer bytes = ByteBuffer.wrap(piece.getBytes(UTF_8)); bytes.hasRemaining(); )
                end += file.write(bytes, end);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Whether the value being read is already longer than any that could be stored. */
    public boolean isOverfull() {
        return end - valueStart > MAX_VALUE_BYTES;
    }

    /** Ends the value being read, which is good until {@link #clear}. */
    public Value finish() {
        Value value = new Value(valueStart, Math.toIntExact(end - valueStart));
        valueStart = end;
        return value;
    }

    /** Gives the room of all values to the next ones. */
    public void clear() {
        valueStart = 0;
        end = 0;
    }

    @Override
    public void close() throws IOException {
        if (file != null) file.close();
    }

    /** One value in the file. */
    public final class Value {
        private final long start;
        private final int length;

        private Value(long start, int length) {
            this.start = start;
            this.length = length;
        }

        /** The value as it was written. */
        public String text() {
            return new String(read(0, length), UTF_8);
        }

        /** Whether it has a NUL character. */
        public boolean hasNul() {
            for (long at = 0; at < length; at += BLOCK_BYTES) {
                for (byte each : block(at)) {
                    if (each == 0) return true;
                }
            }
            return false;
        }

        /** The text, as {@link ValueSpool#keep} gives it. */
        public Object keepText(ValueSpool values) {
            return keep(values, Kind.TEXT, 0, block -> block);
        }

        /** Likewise the bytes that it spells, if it is {@code \x} and pairs of hex digits; or else null. */
        public @Nullable Object keepHexBytes(ValueSpool values) {
            if (length < 2 || !new String(read(0, 2), ISO_8859_1).equals("\\x")) return null;
            try {
                return keep(values, Kind.BYTEA, 2, digits -> HexFormat.of().parseHex(new String(digits, ISO_8859_1)));
            } catch (IllegalArgumentException notHex) {
                return null;
            }
        }

        @SuppressWarnings("JdkObsolete") // SequenceInputStream takes nothing newer.
        private Object keep(ValueSpool values, Kind kind, int from, UnaryOperator<byte[]> decode) {
            Iterator<ByteArrayInputStream> blocks = LongStream.iterate(from, at -> at < length, at -> at + BLOCK_BYTES)
                    .mapToObj(at -> new ByteArrayInputStream(decode.apply(block(at))))
                    .iterator();
            try {
                return values.keep(kind, new SequenceInputStream(new Enumeration<InputStream>() {
                    @Override
                    public boolean hasMoreElements() {
                        return blocks.hasNext();
                    }

                    @Override
                    public InputStream nextElement() {
                        return blocks.next();
                    }
                }));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private byte[] block(long offset) {
            return read(offset, (int) Math.min(BLOCK_BYTES, length - offset));
        }

        /** In blocks, because a channel takes as much direct memory as it is asked to read at once. */
        private byte[] read(long offset, int count) {
            byte[] bytes = new byte[count];
            try {
                for (int done = 0; done < count; ) {
                    ByteBuffer block = ByteBuffer.wrap(bytes, done, Math.min(BLOCK_BYTES, count - done));
                    int got = requireNonNull(file).read(block, start + offset + done);
                    if (got < 0) throw new IOException("A temporary file was cut short while it was in use.");
                    done += got;
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            return bytes;
        }
    }
}
