package dev.sengi.tools.shell;

import java.io.IOException;
import java.io.Reader;

/** The data of a {@code copy from}, which follows it in the input. Never reads past the line that it is asked for. */
final class CopyLines extends Reader {
    private static final String END_MARKER = "\\.";

    /** Gives a character, or -1 at the end. */
    @FunctionalInterface
    interface Source {
        int read() throws IOException;
    }

    private final Source source;

    /** No more of it than could be the marker. */
    private final StringBuilder lineStart = new StringBuilder();

    private boolean atMarker;
    private boolean exhausted;
    private int lines;

    CopyLines(Source source) {
        this.source = source;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && !exhausted) {
            int c = source.read();
            exhausted = c < 0;
            if (!exhausted) into[offset + count++] = (char) c;
            if (c >= 0 && c != '\n') {
                if (lineStart.length() <= END_MARKER.length()) lineStart.append((char) c);
                continue;
            }
            if (c == '\n' || !lineStart.isEmpty()) lines++;
            atMarker = END_MARKER.contentEquals(lineStart);
            lineStart.setLength(0);
            break;
        }
        return count == 0 && exhausted ? -1 : count;
    }

    /** How many lines have been read. */
    int lines() {
        return lines;
    }

    /** Passes over what a failed statement left unread. Returns false if the input ends with no marker. */
    boolean skipToMarker() throws IOException {
        char[] ignored = new char[1024];
        while (!atMarker) {
            if (read(ignored, 0, ignored.length) < 0) return atMarker;
        }
        return true;
    }

    @Override
    public void close() {}
}
