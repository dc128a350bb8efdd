package dev.sengi.sql.copy;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.type.StreamedValue;
import dev.sengi.type.Values;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Moves a field that comes in pieces to the spool, so that the heap need not hold it. */
final class LongField extends InputStream {
    private static final String HEX_PREFIX = "\\x";

    private final Supplier<@Nullable String> pieces;
    private final boolean hex;
    private ByteBuffer unread = ByteBuffer.allocate(0);
    private String oddDigit = "";
    private long chars;

    private LongField(Supplier<@Nullable String> pieces, boolean hex) {
        this.pieces = pieces;
        this.hex = hex;
    }

    /** A text or bytea as {@link ValueSpool#keep} gives it. For any other type, or none, the whole text. */
    static Object keep(@Nullable DataType type, Supplier<@Nullable String> pieces, ValueSpool spool) {
        String first = requireNonNull(pieces.get());
        boolean hex = DataType.BYTEA.equals(type) && first.startsWith(HEX_PREFIX);
        if (!hex && !DataType.TEXT.equals(type)) return whole(first, pieces);
        LongField bytes = new LongField(pieces, hex);
        bytes.take(hex ? first.substring(HEX_PREFIX.length()) : first);
        try {
            return spool.keep(hex ? DataType.Kind.BYTEA : DataType.Kind.TEXT, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String whole(String first, Supplier<@Nullable String> pieces) {
        StringBuilder text = new StringBuilder(first);
        for (String piece = pieces.get(); piece != null; piece = pieces.get()) {
            StreamedValue.requireWithinLimit(text.length() + piece.length());
            text.append(piece);
        }
        return text.toString();
    }

    private void take(String piece) {
        Values.checkText(piece, chars);
        chars += piece.length();
        if (!hex) {
            unread = ByteBuffer.wrap(piece.getBytes(StandardCharsets.UTF_8));
            return;
        }
        String digits = oddDigit + piece;
        int even = digits.length() & ~1;
        oddDigit = digits.substring(even);
        try {
            unread = ByteBuffer.wrap(HexFormat.of().parseHex(digits, 0, even));
        } catch (IllegalArgumentException e) {
            throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "invalid hexadecimal digit", e);
        }
    }

    private boolean hasMore() {
        while (!unread.hasRemaining()) {
            String piece = pieces.get();
            if (piece == null && oddDigit.isEmpty()) return false;
            if (piece == null)
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE, "invalid hexadecimal data: odd number of digits");
            take(piece);
        }
        return true;
    }

    @Override
    public int read() {
        return hasMore() ? unread.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
        if (length == 0) return 0;
        if (!hasMore()) return -1;
        int count = Math.min(length, unread.remaining());
        unread.get(into, offset, count);
        return count;
    }
}
