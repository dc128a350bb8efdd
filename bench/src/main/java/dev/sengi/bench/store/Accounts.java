package dev.sengi.bench.store;

import java.nio.charset.StandardCharsets;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The table's content as a function of the id, so that any row read can be checked without a second copy of the data.
 * Making and checking a row is part of every contender's measured time, so both are kept cheap.
 */
public final class Accounts {
    /** What one update adds to a balance. Opening balances are smaller, so they stay recognisable. */
    public static final long CREDIT = 1 << 20;

    private static final int DIGITS = 16;
    private static final int FILLER_CHARS = 48;
    private static final int FILLER_STARTS = 1 << 12;
    private static final byte[] HEX = ascii("0123456789abcdef");
    private static final String DOMAIN_TEXT = "@mail.example";
    private static final byte[] DOMAIN = ascii(DOMAIN_TEXT);
    private static final byte[] FILLER = randomLetters(FILLER_STARTS + FILLER_CHARS);
    private static final String FILLER_TEXT = new String(FILLER, StandardCharsets.ISO_8859_1);

    private Accounts() {}

    /** The row as first inserted: 109 bytes of values. */
    public static Account row(long id) {
        return new Account(id, email(id), openingBalance(id), note(id));
    }

    /** Unique, and in an order unrelated to the ids'. */
    public static String email(long id) {
        return digitsThen(scramble(id), DOMAIN, 0, DOMAIN.length);
    }

    /** Unique too, in yet another order. */
    public static String note(long id) {
        long bits = scramble(~id);
        return digitsThen(bits, FILLER, fillerStart(bits), FILLER_CHARS);
    }

    /** Fails unless the row is the one with this id, in every column. Returns how often it was credited. */
    public static long check(long id, @Nullable Account row) {
        if (row == null || row.id() != id || row.balance() % CREDIT != openingBalance(id) || !hasTexts(id, row)) {
            throw new IllegalStateException("Expected " + row(id) + ", give or take its credits, but read " + row);
        }
        return row.balance() / CREDIT;
    }

    private static boolean hasTexts(long id, Account row) {
        long noteBits = scramble(~id);
        return row.email().length() == DIGITS + DOMAIN.length
                && startsWithDigits(row.email(), scramble(id))
                && row.email().endsWith(DOMAIN_TEXT)
                && row.note().length() == DIGITS + FILLER_CHARS
                && startsWithDigits(row.note(), noteBits)
                && row.note().regionMatches(DIGITS, FILLER_TEXT, fillerStart(noteBits), FILLER_CHARS);
    }

    public static long openingBalance(long id) {
        return id * 31 % CREDIT;
    }

    private static int fillerStart(long bits) {
        return (int) bits & (FILLER_STARTS - 1);
    }

    /** One-to-one, since each step is: a product with an odd number, or an xor with the higher bits. */
    private static long scramble(long id) {
        long bits = id * 0x9e3779b97f4a7c15L;
        bits = (bits ^ (bits >>> 32)) * 0xd6e8feb86659fd93L;
        return bits ^ (bits >>> 32);
    }

    private static String digitsThen(long bits, byte[] tail, int from, int length) {
        byte[] text = new byte[DIGITS + length];
        for (int i = 0; i < DIGITS; i++) {
            text[i] = digit(bits, i);
        }
        System.arraycopy(tail, from, text, DIGITS, length);
        return new String(text, StandardCharsets.ISO_8859_1);
    }

    private static boolean startsWithDigits(String text, long bits) {
        int difference = 0;
        for (int i = 0; i < DIGITS; i++) {
            difference |= text.charAt(i) ^ digit(bits, i);
        }
        return difference == 0;
    }

    private static byte digit(long bits, int position) {
        return HEX[(int) (bits >>> (4 * position)) & 15];
    }

    private static byte[] randomLetters(int count) {
        var random = new SplittableRandom(1);
        byte[] letters = new byte[count];
        for (int i = 0; i < count; i++) {
            letters[i] = (byte) ('a' + random.nextInt(26));
        }
        return letters;
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
