package dev.sengi.sql.copy;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The binary format of {@code copy}: a signature, four bytes of flags, and an extension with its length; then for each row
 * two bytes that count its fields, and each field as in a {@linkplain BinaryValues record} without the oid; then a count of -1.
 */
final class BinaryRows {
    private static final byte[] SIGNATURE = {'P', 'G', 'C', 'O', 'P', 'Y', '\n', (byte) 0xFF, '\r', '\n', 0};
    private static final int END = -1;
    private static final int NULL = -1;

    private BinaryRows() {}

    static final class Output {
        private final Consumer<byte[]> client;
        private final List<DataType> types;
        /** As from PostgreSQL, the header goes with the first row. */
        private final ByteArrayOutputStream pending = new ByteArrayOutputStream();

        Output(Consumer<byte[]> client, List<DataType> types) {
            this.client = client;
            this.types = types;
            pending.writeBytes(Arrays.copyOf(SIGNATURE, SIGNATURE.length + 2 * Integer.BYTES));
        }

        void write(@Nullable Object[] row) {
            count(row.length);
            for (int i = 0; i < row.length; i++)
                BinaryValues.sendCounted(SqlTypes.of(types.get(i)), StreamedValue.whole(row[i]), pending);
            send();
        }

        void finish() {
            count(END);
            send();
        }

        private void count(int fields) {
            pending.write(fields >> Byte.SIZE);
            pending.write(fields);
        }

        private void send() {
            client.accept(pending.toByteArray());
            pending.reset();
        }
    }

    static final class Input {
        private final DataInputStream in;
        private final int columns;
        private long row;

        Input(InputStream client, int columns) {
            in = new DataInputStream(new BufferedInputStream(client));
            this.columns = columns;
        }

        long row() {
            return row;
        }

        /** The next row's fields, each a {@link ByteBuffer} or null; null at the end. */
        @Nullable
        List<@Nullable Object> next() {
            try {
                if (row++ == 0) readHeader();
                int first = in.read();
                int count = first < 0 ? END : (short) (first << Byte.SIZE | in.readUnsignedByte());
                if (count == END) {
                    if (in.read() >= 0) throw malformed("received copy data after EOF marker");
                    return null;
                }
                if (count != columns) throw malformed("row field count is " + count + ", expected " + columns);
                List<@Nullable Object> fields = new ArrayList<>(count);
                for (int i = 0; i < count; i++) fields.add(field(in.readInt()));
                return fields;
            } catch (EOFException e) {
                throw malformed("unexpected EOF in COPY data");
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private void readHeader() throws IOException {
            if (!Arrays.equals(in.readNBytes(SIGNATURE.length), SIGNATURE))
                throw malformed("COPY file signature not recognized");
            if (in.readInt() >>> Short.SIZE != 0) throw malformed("unrecognized critical flags in COPY file header");
            int extension = in.readInt();
            if (extension < 0) throw malformed("invalid COPY file header");
            in.skipNBytes(extension);
        }

        private @Nullable ByteBuffer field(int length) throws IOException {
            if (length == NULL) return null;
            if (length < 0) throw malformed("invalid field size");
            StreamedValue.requireWithinLimit(length);
            byte[] bytes = in.readNBytes(length);
            if (bytes.length < length) throw new EOFException();
            return ByteBuffer.wrap(bytes);
        }

        private static SengiException malformed(String message) {
            return new SengiException(SqlState.BAD_COPY_FILE_FORMAT, message);
        }
    }
}
