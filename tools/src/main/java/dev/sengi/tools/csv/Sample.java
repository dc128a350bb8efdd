package dev.sengi.tools.csv;

import dev.sengi.tools.cli.FaultException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The first rows of a file as one dialect reads them, and which of them is then the header. */
final class Sample {
    private static final int MAX_ROWS = 200;
    private static final int MAX_TITLE_ROWS = 30;
    private static final Pattern NUMBER_OR_DATE = Pattern.compile("[-+]?\\d[-\\d.,/: ]*");

    private final Dialect dialect;
    private final List<Row> rows = new ArrayList<>();
    private final BitSet followedByBlank = new BitSet();
    private final Predicate<String> isKnownColumn;
    private final int header;

    /** Reads the head of a file, which begins on {@code firstLine}; if the header is {@code given}, it is there. */
    Sample(String head, long firstLine, Dialect dialect, boolean given, Predicate<String> isKnownColumn) {
        this.dialect = dialect;
        this.isKnownColumn = isKnownColumn;
        RowParser parser = new RowParser(new StringReader(head), dialect, firstLine);
        try {
            for (Row row = parser.next(); row != null && rows.size() < MAX_ROWS; row = parser.next()) {
                if (!row.isBlank()) rows.add(row);
                else if (!rows.isEmpty()) followedByBlank.set(rows.size() - 1);
            }
        } catch (FaultException e) {
            // A wrong dialect, the end of the head, or a fault that the real reading will report.
        }
        header = given ? 0 : findHeader();
    }

    Dialect dialect() {
        return dialect;
    }

    /** How many rows that are not blank come before the header. */
    int titleRows() {
        return header;
    }

    /** How well the dialect fits: the rows as wide as the header, or 0 if it finds only one column. */
    int fit() {
        return rows.isEmpty() || rows.get(header).width() < 2 ? 0 : 1 + rowsLike(header);
    }

    /** Whether each cell of the header is the name of a column that the table has or the options mention. */
    boolean hasKnownHeader() {
        return !rows.isEmpty() && isKnown(rows.get(header));
    }

    /** Whether a space follows each of the header's separators. */
    boolean hasSpacedHeader() {
        return !rows.isEmpty() && isSpaced(rows.get(header));
    }

    /** Whether the supposed header starts with a number or a date, just as the row below it does. */
    boolean headerLooksLikeData() {
        return rows.size() > header + 1
                && !hasKnownHeader()
                && isValue(rows.get(header).trimmed(0))
                && isValue(rows.get(header + 1).trimmed(0));
    }

    private int findHeader() {
        int limit = Math.min(rows.size(), MAX_TITLE_ROWS);
        for (int i = 0; i < limit; i++) {
            if (isKnown(rows.get(i)) && (i == 0 || (rows.get(i).filledWidth() > 1 && noneIsAsFull(i)))) return i;
        }
        // The last candidate wins: "Exported,today" above a blank line and a wider table is not the header.
        for (int i = limit - 1; i > 0; i--) {
            if (looksLikeHeader(i) && allAreTitlesAbove(i)) return i;
        }
        return 0;
    }

    private boolean isKnown(Row row) {
        return row.filledWidth() > 0 && row.texts().stream().allMatch(isKnownColumn);
    }

    private boolean noneIsAsFull(int index) {
        return rows.subList(0, index).stream().allMatch(row -> filled(row) < filled(rows.get(index)));
    }

    private boolean looksLikeHeader(int index) {
        List<String> names = rows.get(index).texts();
        return names.size() > 1
                && !isValue(names.get(0))
                && !names.contains("")
                && 2 * rowsLike(index) >= rows.size() - index - 1;
    }

    private boolean allAreTitlesAbove(int index) {
        Row candidate = rows.get(index);
        boolean setApart = followedByBlank.get(index - 1);
        // Under a lone word, "Smith, John" is more likely a value than two names.
        if (!setApart && rows.get(index - 1).width() == 1 && isSpaced(candidate)) return false;
        for (Row row : rows.subList(0, index)) {
            boolean remark = row.trimmed(0).startsWith("#") && row.width() != candidate.width();
            boolean narrower = row.filledWidth() < candidate.filledWidth();
            if (row.filledWidth() > 1 && !remark && !(setApart && narrower)) return false;
        }
        return true;
    }

    private int rowsLike(int index) {
        Row model = rows.get(index);
        int count = 0;
        for (Row row : rows.subList(index + 1, rows.size())) {
            if (row.width() >= model.filledWidth() && row.filledWidth() <= model.width()) count++;
        }
        return count;
    }

    private static long filled(Row row) {
        return row.texts().stream().filter(text -> !text.isEmpty()).count();
    }

    private static boolean isSpaced(Row row) {
        for (int i = 1; i < row.filledWidth(); i++) {
            if (!String.valueOf(row.cell(i)).startsWith(" ")) return false;
        }
        return row.filledWidth() > 1;
    }

    private static boolean isValue(String text) {
        return NUMBER_OR_DATE.matcher(text).matches();
    }
}
