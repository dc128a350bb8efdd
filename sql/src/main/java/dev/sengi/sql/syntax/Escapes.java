package dev.sengi.sql.syntax;

import dev.sengi.sql.syntax.Token.Kind;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** Decodes the inside of an {@code E'...'} string. Octal and hex escapes are bytes, which together must be UTF-8. */
final class Escapes {
    /** Why a string cannot be decoded. */
    static final class Fault extends Exception {
        private static final long serialVersionUID = 1L;
        private final Kind kind;

        Fault(Kind kind, String message) {
            super(message);
            this.kind = kind;
        }

        Kind kind() {
            return kind;
        }
    }

    private final String body;
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private int at;

    private Escapes(String body) {
        this.body = body;
    }

    static String decode(String body) throws Fault {
        return new Escapes(body).decode();
    }

    private String decode() throws Fault {
        while (at < body.length()) {
            int c = nextCodePoint();
            if (c == '\\') escape();
            else write(c == '\'' ? nextCodePoint() : c);
        }
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes.toByteArray()))
                    .toString();
        } catch (CharacterCodingException e) {
            throw new Fault(Kind.BAD_CHARACTER, "the escaped bytes are not UTF-8");
        }
    }

    private void escape() throws Fault {
        if (isDigit(8)) {
            bytes.write((int) digits(8, 3));
            return;
        }
        int c = nextCodePoint();
        switch (c) {
            case 'b' -> write('\b');
            case 'f' -> write('\f');
            case 'n' -> write('\n');
            case 'r' -> write('\r');
            case 't' -> write('\t');
            case 'x' -> bytes.write(isDigit(16) ? (int) digits(16, 2) : 'x');
            case 'u', 'U' -> write(codePoint(c));
            default -> write(c);
        }
    }

    private int codePoint(int letter) throws Fault {
        int first = unicode(letter);
        if (first < Character.MIN_SURROGATE || first > Character.MAX_SURROGATE) return first;
        if (body.startsWith("\\u", at) || body.startsWith("\\U", at)) {
            at++;
            int second = unicode(nextCodePoint());
            if (Character.isBmpCodePoint(second) && Character.isSurrogatePair((char) first, (char) second)) {
                return Character.toCodePoint((char) first, (char) second);
            }
        }
        throw new Fault(Kind.MALFORMED, "invalid Unicode surrogate pair");
    }

    private int unicode(int letter) throws Fault {
        int count = letter == 'u' ? 4 : 8;
        int start = at;
        long value = digits(16, count);
        if (at - start < count) throw new Fault(Kind.BAD_ESCAPE, "a Unicode escape needs " + count + " hex digits");
        if (value == 0 || value > Character.MAX_CODE_POINT)
            throw new Fault(Kind.MALFORMED, "invalid Unicode escape value");
        return (int) value;
    }

    private long digits(int radix, int most) {
        long value = 0;
        for (int i = 0; i < most && isDigit(radix); i++)
            value = value * radix + Character.digit(body.charAt(at++), radix);
        return value;
    }

    private boolean isDigit(int radix) {
        return at < body.length() && body.charAt(at) < 0x80 && Character.digit(body.charAt(at), radix) >= 0;
    }

    private int nextCodePoint() {
        int c = body.codePointAt(at);
        at += Character.charCount(c);
        return c;
    }

    private void write(int codePoint) throws Fault {
        if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE)
            throw new Fault(Kind.BAD_CHARACTER, "text cannot hold an unpaired surrogate");
        if (codePoint < 0x80) bytes.write(codePoint);
        else bytes.writeBytes(Character.toString(codePoint).getBytes(StandardCharsets.UTF_8));
    }
}
