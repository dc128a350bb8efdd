package dev.sengi.tools.shell;

import dev.sengi.tools.cli.FaultException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A script's text, given as soon as it has arrived. Its lines end as the first one does, in LF, CRLF or CR, so a
 * carriage return inside a string of a Unix file stays in the string. A line feed always ends a line.
 */
final class LineSource {
    /** Stands in for bytes that cannot be decoded, until their line is reached. SQL never holds it. */
    private static final char UNREADABLE = '\0';

    private final String name;
    private final Charset charset;
    private final BufferedReader in;
    private @Nullable String ending;
    private int line = 1;

    /** The name is for messages. A byte-order mark overrules the encoding. */
    LineSource(String name, InputStream bytes, Charset encoding) throws IOException {
        BufferedInputStream buffered = new BufferedInputStream(bytes);
        this.name = name;
        this.charset = markedEncoding(buffered).orElse(encoding);
        this.in = new BufferedReader(new InputStreamReader(
                buffered,
                charset.newDecoder()
                        .onMalformedInput(CodingErrorAction.REPLACE)
                        .onUnmappableCharacter(CodingErrorAction.REPLACE)
                        .replaceWith(String.valueOf(UNREADABLE))));
    }

    String name() {
        return name;
    }

    /** The next character, with a line feed for any line's ending, or -1 at the end. */
    int read() throws IOException {
        int c = readExactly();
        if (c == '\n' && ending == null) ending = "\n";
        if (c == '\r' && returnEndsLine()) {
            line++;
            return '\n';
        }
        return c;
    }

    /** The next character, with line endings as they are. */
    int readExactly() throws IOException {
        int c = in.read();
        if (c == UNREADABLE) {
            throw fault("this has a zero byte or is not " + charset
                    + " text. Name the encoding with --encoding, such as windows-1252 or UTF-16LE");
        }
        if (c == '\n') line++;
        return c;
    }

    /** The line being read, from 1. */
    int line() {
        return line;
    }

    /** A failure on the line being read. */
    FaultException fault(String problem) {
        return new FaultException(name + ", line " + line + ": " + problem + ".");
    }

    private static Optional<Charset> markedEncoding(BufferedInputStream bytes) throws IOException {
        bytes.mark(4);
        int first = bytes.read();
        // Any other first byte may be all that has been sent so far, so only these are looked past.
        String start = first == 0 || first >= 0xEF
                ? HexFormat.of().toHexDigits((byte) first) + HexFormat.of().formatHex(bytes.readNBytes(3))
                : "";
        bytes.reset();
        if (start.equals("fffe0000") || start.equals("0000feff")) return Optional.of(Charset.forName("UTF-32"));
        if (start.startsWith("fffe") || start.startsWith("feff")) return Optional.of(StandardCharsets.UTF_16);
        return start.startsWith("efbbbf") ? Optional.of(StandardCharsets.UTF_8) : Optional.empty();
    }

    /** Waits until that is known. */
    boolean isExhausted() {
        try {
            in.mark(1);
            boolean none = in.read() < 0;
            in.reset();
            return none;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    boolean hasMoreAtHand() throws IOException {
        return in.ready();
    }

    private boolean returnEndsLine() throws IOException {
        if ("\n".equals(ending)) return false;
        in.mark(1);
        boolean feedFollows = in.read() == '\n';
        if (!feedFollows) in.reset();
        if (ending == null) ending = feedFollows ? "\r\n" : "\r";
        return feedFollows || ending.equals("\r");
    }
}
