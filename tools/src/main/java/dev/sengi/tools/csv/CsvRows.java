package dev.sengi.tools.csv;

import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Text;
import org.jspecify.annotations.Nullable;

/** A file's header and the rows below it, each checked to have a cell for every column. */
public final class CsvRows {
    private final RowParser parser;
    private final @Nullable CsvRow header;
    private final Dialect dialect;
    private final boolean padsShortRows;
    private int namedColumns;
    private int maxWidth;
    private @Nullable CsvRow first;

    CsvRows(RowParser parser, @Nullable CsvRow header, Dialect dialect, boolean padsShortRows) {
        this.padsShortRows = padsShortRows;
        this.parser = parser;
        this.header = header;
        this.dialect = dialect;
    }

    /** Null if the file has none. */
    public @Nullable CsvRow header() {
        return header;
    }

    /** Whether commas stand between the cells, as they seldom do where numbers have a decimal comma. */
    public boolean isCommaSeparated() {
        return dialect.separator() == ',';
    }

    /** Says how many columns have names. Call before {@link #next}. */
    public void expectColumns(int count) {
        namedColumns = count;
        maxWidth = Math.max(count, header == null ? 0 : header.width());
    }

    /** The next row, which may be blank, or null at the end. */
    public @Nullable CsvRow next() {
        CsvRow row = parser.next();
        if (row == null || row.isBlank()) return row;
        if (row.width() == 1 && namedColumns > 1 && row.trimmed(0).equals("```"))
            throw new FaultException("Line " + row.line() + " is the end of a Markdown code block. Remove it.");
        if (padsShortRows && row.width() < namedColumns) return row;
        if (first == null) first = row;
        // Empty cells past the header's are trailing separators only if every row has as many. Otherwise a stray
        // separator has pushed the values into the wrong columns.
        int width = row.width();
        boolean padded = width > maxWidth || first.width() > maxWidth;
        if (width < namedColumns || (width > namedColumns && row.filledWidth() > namedColumns)) {
            throw wrongWidth(row, "there are names for " + Text.count(namedColumns, "column"));
        }
        if (padded && width != first.width()) throw wrongWidth(row, "line " + first.line() + " has " + first.width());
        return row;
    }

    /** Whether the row is the header again, as when files were joined end to end. */
    public boolean repeatsHeader(CsvRow row) {
        return header != null
                && namedColumns > 1
                && row.trimmed(0).equals(header.trimmed(0))
                && row.texts().equals(header.texts());
    }

    /** Whether the row has {@code ""} in a file that quotes everything, where that may have been meant as null. */
    public boolean hasDoubtfulEmptyString(CsvRow row) {
        return header != null && header.isAllQuoted() && row.isAllQuoted() && row.hasEmptyString();
    }

    private FaultException wrongWidth(CsvRow row, String expected) {
        String remedy = row.width() < namedColumns
                ? "Give --pad-short-rows if its last cells are null; a cell that holds a line break needs quotes"
                : "A cell that holds " + dialect.name() + " needs quotes";
        if (first != null && row.line() == first.line()) {
            remedy += ". If the layout was misread, give --header-line, --separator or --columns";
        }
        return new FaultException(
                "Line %d has %s, but %s. %s.".formatted(row.line(), Text.count(row.width(), "cell"), expected, remedy));
    }
}
