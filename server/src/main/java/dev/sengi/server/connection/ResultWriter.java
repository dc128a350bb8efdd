package dev.sengi.server.connection;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.schema.Column;
import dev.sengi.schema.DataType;
import dev.sengi.schema.SchemaNames;
import dev.sengi.server.wire.MessageReader;
import dev.sengi.server.wire.MessageWriter;
import dev.sengi.spi.Session;
import dev.sengi.spi.TableView;
import dev.sengi.sql.Result;
import dev.sengi.sql.ResultColumn;
import dev.sengi.sql.catalog.TypeModifiers;
import dev.sengi.sql.catalog.TypeOids;
import dev.sengi.sql.copy.BinaryValues;
import dev.sengi.sql.spill.SpooledValue;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.TypeCategory;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes the descriptions and the rows of one connection's results. */
final class ResultWriter {
    /** Formats, in which there is no entry, one for all the values, or one for each. */
    static final boolean[] ALL_TEXT = {};

    static final boolean[] ALL_BINARY = {true};

    private static final int NULL = -1;
    private static final int KEPT_SHAPES = 64;
    private static final int PIECE_BYTES = 32 << 10;
    private static final byte[] HEX_PREFIX = {'\\', 'x'};

    /** What the protocol says of a column. */
    private record Described(
            String name, SqlType<Object> type, int table, int number, int oid, int length, int modifier) {}

    private record RowShape(List<ResultColumn> columns, List<Described> described) {}

    private final MessageWriter out;
    private final Session engine;
    /** By the identity of a list of columns, which lasts as long as its plan. */
    private final @Nullable RowShape[] shapes = new RowShape[KEPT_SHAPES];

    ResultWriter(MessageWriter out, Session engine) {
        this.out = out;
        this.engine = engine;
    }

    static boolean isBinary(boolean[] formats, int index) {
        return formats.length != 0 && formats[formats.length == 1 ? 0 : index];
    }

    @SuppressWarnings("ReferenceEquality") // Comparing the lists would cost as much as describing them.
    private List<Described> described(List<ResultColumn> columns) {
        int place = System.identityHashCode(columns) % KEPT_SHAPES;
        RowShape shape = shapes[place];
        if (shape == null || shape.columns != columns) {
            shape = new RowShape(columns, columns.stream().map(this::describe).toList());
            shapes[place] = shape;
        }
        return shape.described;
    }

    private Described describe(ResultColumn column) {
        String name = column.table();
        TableView table = name == null
                ? null
                : engine.findTable(
                        SchemaNames.schemaOf(name) == null ? SchemaNames.qualify(SchemaNames.PUBLIC, name) : name);
        Column source = column.source();
        int position = table == null || source == null ? -1 : table.columnIndex(source.name());
        DataType type = column.type();
        return new Described(
                column.name(),
                SqlTypes.of(type).erased(),
                table == null || position < 0 ? 0 : TypeOids.of(table),
                table == null || position < 0 ? 0 : table.columnNumber(position),
                TypeOids.of(type),
                TypeOids.length(type),
                TypeModifiers.of(type));
    }

    /** RowDescription, or NoData for null. */
    void describe(@Nullable List<ResultColumn> columns, boolean[] formats) {
        if (columns == null) {
            out.send('n');
            return;
        }
        List<Described> all = described(columns);
        out.begin('T').int16(all.size());
        for (int i = 0; i < all.size(); i++) {
            Described column = all.get(i);
            out.string(column.name).int32(column.table).int16(column.number);
            out.int32(column.oid).int16(column.length).int32(column.modifier).int16(isBinary(formats, i) ? 1 : 0);
        }
        out.end();
    }

    /** Sends rows until they end or the limit is reached, and returns how many. */
    long send(Result result, Supplier<@Nullable Object @Nullable []> rows, boolean[] formats, long limit) {
        List<Described> columns = described(result.columns());
        if (formats.length > 1 && formats.length != columns.size())
            throw MessageReader.violation("the portal has " + formats.length + " result formats, but its result has "
                    + columns.size() + " columns");
        long count = 0;
        for (; count < limit; count++) {
            @Nullable Object[] row = rows.get();
            if (row == null) break;
            try {
                if (hasStreamed(row)) sendStreamed(row, columns, formats, result.timeZone());
                else send(row, columns, formats, result.timeZone());
            } finally {
                SpooledValue.releaseAll(row);
            }
        }
        return count;
    }

    private static boolean hasStreamed(@Nullable Object[] row) {
        for (Object value : row) {
            if (value instanceof StreamedValue) return true;
        }
        return false;
    }

    private void send(@Nullable Object[] row, List<Described> columns, boolean[] formats, ZoneId zone) {
        out.begin('D').int16(columns.size());
        for (int i = 0; i < columns.size(); i++) {
            Object value = row[i];
            if (value == null) out.int32(NULL);
            else counted(encode(value, columns.get(i), isBinary(formats, i), zone));
        }
        out.end();
    }

    private void counted(byte[] bytes) {
        out.int32(bytes.length).bytes(bytes);
    }

    private static byte[] encode(Object value, Described column, boolean binary, ZoneId zone) {
        return binary
                ? BinaryValues.send(column.type, value)
                : column.type.format(value, zone).getBytes(UTF_8);
    }

    /** A long text or bytea goes from the spool to the socket a piece at a time. */
    private void sendStreamed(@Nullable Object[] row, List<Described> columns, boolean[] formats, ZoneId zone) {
        @Nullable Object[] fields = new Object[columns.size()];
        long length = Short.BYTES + (long) Integer.BYTES * fields.length;
        for (int i = 0; i < fields.length; i++) {
            Described column = columns.get(i);
            Object value = isSentAsItIs(column) ? row[i] : StreamedValue.whole(row[i]);
            if (value instanceof StreamedValue streamed) {
                fields[i] = streamed;
                length += lengthOf(streamed, isBinary(formats, i));
            } else if (value != null) {
                byte[] bytes = encode(value, column, isBinary(formats, i), zone);
                fields[i] = bytes;
                length += bytes.length;
            }
        }
        out.beginStreamed('D', length);
        out.int16(fields.length);
        for (int i = 0; i < fields.length; i++) {
            if (fields[i] instanceof StreamedValue streamed) stream(streamed, isBinary(formats, i));
            else if (fields[i] instanceof byte[] bytes) counted(bytes);
            else out.int32(NULL);
        }
        out.endStreamed();
    }

    private static boolean isSentAsItIs(Described column) {
        return column.type.category() == TypeCategory.STRING || column.type.equals(SqlTypes.BYTEA);
    }

    private static boolean isHex(StreamedValue value, boolean binary) {
        return !binary && value.kind() == DataType.Kind.BYTEA;
    }

    private static long lengthOf(StreamedValue value, boolean binary) {
        return isHex(value, binary) ? HEX_PREFIX.length + 2L * value.length() : value.length();
    }

    private void stream(StreamedValue value, boolean binary) {
        boolean hex = isHex(value, binary);
        out.int32((int) lengthOf(value, binary));
        if (hex) out.bytes(HEX_PREFIX);
        try (InputStream in = value.open()) {
            for (byte[] piece = in.readNBytes(PIECE_BYTES); piece.length > 0; piece = in.readNBytes(PIECE_BYTES))
                out.bytes(hex ? HexFormat.of().formatHex(piece).getBytes(US_ASCII) : piece)
                        .flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
