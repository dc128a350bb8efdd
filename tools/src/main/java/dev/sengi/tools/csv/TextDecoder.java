package dev.sengi.tools.csv;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sengi.tools.cli.FaultException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Turns a file's bytes into text in one pass, and never replaces a byte that it cannot read. A byte-order mark settles
 * the encoding. Without one the text is UTF-8, unless its very first byte outside ASCII is not: then it is taken for
 * Windows-1252, for as long as it looks like a Western language.
 */
final class TextDecoder extends Reader {
    /** Bytes that cannot be read. Thrown only once all the text before them has been given, so that it has a line. */
    static final class UndecodableException extends IOException {
        private static final long serialVersionUID = 1L;

        UndecodableException(String message) {
            super(message);
        }
    }

    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final String MARK = "\uFEFF";

    /** UTF-32LE comes before UTF-16LE, whose mark begins its own. */
    private static final List<Charset> MARKED =
            List.of(UTF_8, Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);

    private static final Map<String, String> NOT_TEXT = Map.of(
            "PK\3\4", "a ZIP archive or an .xlsx or .ods workbook. Unpack it, or save the sheet as CSV",
            "\u00D0\u00CF\u0011\u00E0", "an .xls workbook. Save the sheet as CSV",
            "\u001F\u008B", "compressed with gzip. Pipe it through zcat, and give - as the file",
            "%PDF-", "a PDF document. Export its table as CSV");

    private static final String WITHIN_WORDS = "’´–—…·•×°®™€£\u00A0\u00AD";

    private static final int BUFFER_SIZE = 32 * 1024;
    private static final int LOOK_AHEAD_BYTES = 8;

    /** So many different bytes outside ASCII in a row make a word of another script. */
    private static final int FOREIGN_RUN = 4;

    private final InputStream in;
    private final Consumer<String> notes;
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE).limit(0);
    private final CharBuffer chars = CharBuffer.allocate(BUFFER_SIZE).limit(0);
    private CharsetDecoder decoder;
    private boolean onlyAsciiSoFar;
    private boolean assumesWestern;
    private boolean ended;
    private long bytesRead;

    TextDecoder(InputStream in, @Nullable Charset given, Consumer<String> notes) throws IOException {
        this.in = in;
        this.notes = notes;
        fill();
        NOT_TEXT.forEach((signature, what) -> {
            if (startsWith(signature.getBytes(ISO_8859_1))) {
                throw new FaultException("The file is not CSV: it is " + what + ".");
            }
        });
        Charset known = skipMark();
        if (known == null) known = given != null ? given : unmarkedUtf16();
        onlyAsciiSoFar = known == null;
        decoder = (known == null ? UTF_8 : known).newDecoder();
    }

    /** How far into the file the reading is. */
    long bytesRead() {
        return bytesRead;
    }

    private boolean startsWith(byte[] prefix) {
        return bytes.limit() >= prefix.length && bytes.slice(0, prefix.length).equals(ByteBuffer.wrap(prefix));
    }

    private @Nullable Charset skipMark() {
        for (Charset charset : MARKED) {
            byte[] mark = MARK.getBytes(charset);
            if (startsWith(mark)) {
                bytes.position(mark.length);
                return charset;
            }
        }
        return null;
    }

    /** Text never holds a zero byte, but UTF-16 has one beside each ASCII character. */
    private @Nullable Charset unmarkedUtf16() {
        int sample = Math.min(bytes.limit(), 512);
        int[] zeros = new int[2];
        for (int i = 0; i < sample; i++) {
            if (bytes.get(i) == 0) zeros[i % 2]++;
        }
        if (Math.abs(zeros[0] - zeros[1]) <= Math.max(1, sample / 8)) return null;
        return zeros[0] > zeros[1] ? UTF_16BE : UTF_16LE;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        while (!chars.hasRemaining()) {
            if (!ended && bytes.remaining() <= LOOK_AHEAD_BYTES) fill();
            if (ended && !bytes.hasRemaining()) return -1;
            decode();
        }
        int count = Math.min(length, chars.remaining());
        chars.get(into, offset, count);
        return count;
    }

    private void fill() throws IOException {
        bytes.compact();
        int count = in.readNBytes(bytes.array(), bytes.position(), bytes.remaining());
        ended = count < bytes.remaining();
        bytesRead += count;
        bytes.position(bytes.position() + count).flip();
    }

    private void decode() throws UndecodableException {
        int start = bytes.position();
        int limit = bytes.limit();
        if (assumesWestern) bytes.limit(endOfWesternText(start, ended ? limit : limit - LOOK_AHEAD_BYTES));
        chars.clear();
        CoderResult result = decoder.decode(bytes, chars, ended);
        chars.flip();
        bytes.limit(limit);
        int consumed = bytes.position() - start;
        if (consumed != chars.remaining()) onlyAsciiSoFar = false;
        if (consumed > 0) return;
        if (assumesWestern && startsUtf8(start)) {
            throw new UndecodableException("this looks like UTF-8, but earlier text is not. Save the whole file in one"
                    + " encoding, or name it with --encoding");
        }
        if (assumesWestern) {
            throw new UndecodableException(
                    "the text is neither UTF-8 nor, by its look, Windows-1252. Name the"
                            + " encoding with --encoding, such as windows-1250, windows-1251, windows-1252, MacRoman, IBM850, GBK, Shift_JIS or EUC-KR");
        }
        if (!result.isError()) return;
        if (!onlyAsciiSoFar) {
            throw new UndecodableException(
                    "the byte 0x%02X is not valid in %s. Mend it, or name the file's encoding with --encoding"
                            .formatted(bytes.get(start), decoder.charset()));
        }
        assumeWestern(start);
    }

    private void assumeWestern(int at) {
        onlyAsciiSoFar = false;
        assumesWestern = true;
        decoder = WINDOWS_1252.newDecoder();
        int start = at;
        int end = at;
        while (start > Math.max(0, at - 20) && isInWord(bytes.get(start - 1))) start--;
        while (end < Math.min(bytes.limit(), at + 20) && isInWord(bytes.get(end))) end++;
        notes.accept(("The file is not UTF-8, so it is read as Windows-1252, which gives \"%s\". If that is wrong,"
                        + " give --encoding.")
                .formatted(new String(bytes.array(), start, end - start, WINDOWS_1252)));
    }

    private static boolean isInWord(byte b) {
        return b < 0 || Character.isLetter(b);
    }

    private int endOfWesternText(int from, int to) {
        for (int i = from; i < to; i++) {
            if (bytes.get(i) < 0 && (startsUtf8(i) || startsForeignWord(i) || isOutOfPlace(i))) return i;
        }
        return to;
    }

    /** The forms that Latin letters and punctuation take in UTF-8, which make no sense as Windows-1252. */
    private boolean startsUtf8(int at) {
        int lead = byteAt(at);
        boolean continues = (byteAt(at + 1) & 0xC0) == 0x80;
        // French may have an accented letter, a no-break space and a closing quote in a row.
        boolean longer = lead >= 0xE0 && lead <= 0xF4 && byteAt(at + 1) != 0xA0 && (byteAt(at + 2) & 0xC0) == 0x80;
        return continues && ((lead >= 0xC2 && lead <= 0xC5) || longer);
    }

    /** A sign in the midst of a word is a letter of some other code page, such as the Mac's or Central Europe's. */
    private boolean isOutOfPlace(int at) {
        char c = westernAt(at);
        if (at == 0 || Character.isLetter(c) || WITHIN_WORDS.indexOf(c) >= 0) return false;
        return Character.isLetter(westernAt(at - 1)) && Character.isLowerCase(westernAt(at + 1));
    }

    private char westernAt(int index) {
        return new String(new byte[] {(byte) byteAt(index)}, WINDOWS_1252).charAt(0);
    }

    private boolean startsForeignWord(int at) {
        for (int i = at + 1; i < at + FOREIGN_RUN; i++) {
            if (byteAt(i) < 0x80 || byteAt(i) == 0xA0 || byteAt(i) == byteAt(i - 1)) return false;
        }
        return true;
    }

    private int byteAt(int index) {
        return index < bytes.limit() ? bytes.get(index) & 0xFF : 0;
    }

    /** The stream is its opener's to close. */
    @Override
    public void close() {}
}
