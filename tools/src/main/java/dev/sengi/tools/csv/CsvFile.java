package dev.sengi.tools.csv;

import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Spool;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A file being read once, from its start: works out its layout from its head, then gives its rows. */
public final class CsvFile implements AutoCloseable {
    private static final int HEAD_CHARS = 256 * 1024;
    private static final String USUAL_SEPARATORS = ",;\t|";
    private static final Pattern SEPARATOR_LINE = Pattern.compile("(?i)\"?sep=([^\"\r\n])\"?[,;\t ]*(?:\r|\n|$)");

    private final TextDecoder decoder;
    private final BufferedReader text;
    private final @Nullable Long headerLine;
    private final Consumer<String> notes;
    private final boolean padsShortRows;
    private final Spool spool = new Spool();
    private @Nullable Character separator;
    private long firstLine = 1;
    private String head;

    /** Reads the head of the file. Whatever is assumed about it, now or later, is told to {@code notes}. */
    public CsvFile(InputStream in, FileOptions options, Consumer<String> notes) throws IOException {
        this.notes = notes;
        padsShortRows = options.padShortRows;
        headerLine = options.headerLine;
        if (headerLine != null && headerLine < 0) throw new UsageException("--header-line cannot be negative.");
        separator = options.separator == null ? null : FileOptions.separatorNamed(options.separator);
        decoder = new TextDecoder(in, options.charset(), notes);
        text = new BufferedReader(decoder);
        head = peekHead();
        Matcher declaration = SEPARATOR_LINE.matcher(head);
        boolean declares = declaration.lookingAt();
        if (declares && separator == null) separator = declaration.group(1).charAt(0);
        skipTo(Math.max(declares ? 2 : 1, headerLine == null ? 0 : headerLine));
    }

    private String peekHead() throws IOException {
        char[] chars = new char[HEAD_CHARS];
        int length = 0;
        text.mark(HEAD_CHARS + 1);
        try {
            for (int count = 0; count >= 0 && length < HEAD_CHARS; length += Math.max(0, count)) {
                count = text.read(chars, length, HEAD_CHARS - length);
            }
        } catch (TextDecoder.UndecodableException e) {
            // The real reading meets it again, and knows the line.
        }
        text.reset();
        return new String(chars, 0, length);
    }

    private void skipTo(long line) throws IOException {
        if (line == firstLine) return;
        while (firstLine < line && text.readLine() != null) firstLine++;
        head = peekHead();
    }

    /** How many bytes have been taken from the file. */
    public long bytesRead() {
        return decoder.bytesRead();
    }

    /**
     * Reads up to the header. To be called once.
     *
     * @param isKnownColumn whether a name is one that the header may be expected to hold
     */
    public CsvRows rows(Predicate<String> isKnownColumn) {
        Sample sample = bestSample(isKnownColumn);
        Dialect dialect = sample.dialect();
        boolean hasHeader = headerLine == null || headerLine > 0;
        if (hasHeader && sample.hasSpacedHeader()) {
            dialect = new Dialect(dialect.separator(), true);
            notes.accept("The header has a space after each separator, so spaces before a value are dropped.");
        }
        RowParser parser = new RowParser(text, dialect, firstLine, spool);
        if (!hasHeader) return new CsvRows(parser, null, dialect, padsShortRows);
        CsvRow first = nextFilled(parser);
        CsvRow header = first;
        for (int i = 0; i < sample.titleRows(); i++) header = nextFilled(parser);
        if (headerLine == null && sample.headerLooksLikeData()) {
            throw new FaultException(("Line %d looks like data, not like the names of columns. Give --header-line %<d"
                            + " if it is the header, or --header-line 0 if the file has none.")
                    .formatted(header.line()));
        }
        if (sample.titleRows() > 0) {
            if (!sample.titleIsEvident()) {
                throw new FaultException(
                        ("Either line %d is the header, or line %d is and what stands above it is a title."
                                        + " Give --header-line %1$d or --header-line %2$d.")
                                .formatted(first.line(), header.line()));
            }
            notes.accept(("Line %d is taken as the header, and the text above it (\"%s\") is left out. If that is"
                            + " wrong, give --header-line.")
                    .formatted(header.line(), Text.abbreviate(first.trimmed(0), 40)));
        }
        return new CsvRows(parser, header, dialect, padsShortRows);
    }

    private CsvRow nextFilled(RowParser parser) {
        for (CsvRow row = parser.next(); row != null; row = parser.next()) {
            if (!row.isBlank()) return row;
        }
        throw new FaultException(
                headerLine == null
                        ? "The file is empty: it has not even a header."
                        : "The file ends before a header on line " + headerLine + ". Check --header-line.");
    }

    private Sample bestSample(Predicate<String> isKnownColumn) {
        List<Sample> samples = new ArrayList<>();
        for (char candidate : (separator == null ? USUAL_SEPARATORS : separator.toString()).toCharArray()) {
            Sample sample =
                    new Sample(head, firstLine, new Dialect(candidate, false), headerLine != null, isKnownColumn);
            if (sample.hasKnownHeader() && sample.fit() > 0) return sample;
            samples.add(sample);
        }
        Sample withCommas = samples.get(0);
        if (withCommas.hasKnownHeader()) return withCommas;
        samples.sort(Comparator.comparingInt(Sample::fit).reversed());
        Sample best = samples.get(0);
        if (samples.size() > 1 && best.fit() > 0 && best.fit() == samples.get(1).fit()) {
            throw new FaultException("Either %s or %s could be what stands between the cells. Give --separator."
                    .formatted(best.dialect().name(), samples.get(1).dialect().name()));
        }
        if (separator == null && headerLine == null && best.fit() == 0) samples.forEach(CsvFile::refuseIfItSplitsRows);
        return best;
    }

    /** A table whose header was not found must not pass for a list of whole lines. */
    private static void refuseIfItSplitsRows(Sample sample) {
        if (sample.dialect().separator() == ',' || !sample.splitsMostRows()) return;
        throw new FaultException(
                ("The first line has one cell, but %s splits most lines below it. Give --header-line to"
                                + " say which line is the header, or --header-line 1 if the file has one column.")
                        .formatted(sample.dialect().name()));
    }

    /** The stream is its opener's to close. */
    @Override
    public void close() throws IOException {
        spool.close();
    }
}
