package dev.sengi.bench.store;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * How the key-value stores keep a row. The row map takes the id, big-endian, to a value; the e-mail map takes the
 * e-mail to the id.
 * <pre>
 * offset  bytes  field of the value
 *      0      8  balance
 *      8      1  length of the e-mail, n
 *      9      n  e-mail
 *  9 + n   rest  note
 * </pre>
 */
final class RowBytes {
    static final int MAX_BYTES = 256;

    private static final int EMAIL_LENGTH_OFFSET = 8;
    private static final int EMAIL_OFFSET = 9;

    private RowBytes() {}

    static byte[] key(long id) {
        return ByteBuffer.allocate(Long.BYTES).putLong(id).array();
    }

    static long id(byte[] key) {
        return ByteBuffer.wrap(key).getLong();
    }

    static byte[] utf8(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static byte[] value(Account row) {
        byte[] email = utf8(row.email());
        byte[] note = utf8(row.note());
        return ByteBuffer.allocate(EMAIL_OFFSET + email.length + note.length)
                .putLong(row.balance())
                .put((byte) email.length)
                .put(email)
                .put(note)
                .array();
    }

    static Account row(long id, byte[] value, int length) {
        int noteOffset = EMAIL_OFFSET + value[EMAIL_LENGTH_OFFSET];
        return new Account(
                id,
                new String(value, EMAIL_OFFSET, noteOffset - EMAIL_OFFSET, StandardCharsets.UTF_8),
                ByteBuffer.wrap(value).getLong(),
                new String(value, noteOffset, length - noteOffset, StandardCharsets.UTF_8));
    }

    /** Changes the value in place. */
    static void credit(byte[] value) {
        ByteBuffer bytes = ByteBuffer.wrap(value);
        bytes.putLong(0, bytes.getLong(0) + Accounts.CREDIT);
    }

    static IllegalStateException taken(Account row) {
        return new IllegalStateException("The id or the e-mail is taken: " + row);
    }

    static IllegalStateException missing(long id) {
        return new IllegalStateException("There is no row with id " + id);
    }
}
