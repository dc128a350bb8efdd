package dev.sengi.tools.csv;

import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Spool;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The first rows of a file as one dialect reads them, and which of them is then the header. */
final class Sample {
    private static final int MAX_ROWS = 200;
    private static final int MAX_TITLE_ROWS = 30;
    /** More lines than this above a blank one may as well be the start of a list. */
    private static final int MAX_PLAIN_TITLE_ROWS = 2;

    private final Dialect dialect;
    private final List<CsvRow> rows = new ArrayList<>();
    private final BitSet followedByBlank = new BitSet();
    private final Predicate<String> isKnownColumn;
    private final int header;

    /** Reads the head of a file, which begins on {@code firstLine}; if the header is {@code given}, it is there. */
    Sample(String head, long firstLine, Dialect dialect, boolean given, Predicate<String> isKnownColumn) {
        this.dialect = dialect;
        this.isKnownColumn = isKnownColumn;
        // The head is too short for any cell to reach the spool.
        RowParser parser = new RowParser(new StringReader(head), dialect, firstLine, new Spool());
        try {
            for (CsvRow row = parser.next(); row != null && rows.size() < MAX_ROWS; row = parser.next()) {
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

    /** Whether the supposed header has a value, such as a date, just as the row below it does, or with no row below it. */
    boolean headerLooksLikeData() {
        if (rows.isEmpty() || hasKnownHeader()) return false;
        CsvRow names = rows.get(header);
        CsvRow below = rows.get(Math.min(header + 1, rows.size() - 1));
        if (isValue(names.trimmed(0)) && isValue(below.trimmed(0))) return true;
        boolean numbered = numbersItsColumns(names);
        return IntStream.range(0, names.width()).anyMatch(i -> {
            Look look = Look.of(names.trimmed(i));
            return look != Look.WORDS && look == Look.of(below.trimmed(i)) && !(numbered && look == Look.NUMBER);
        });
    }

    /** As in "country,2019,2020": several whole numbers, at even steps. */
    private static boolean numbersItsColumns(CsvRow row) {
        int[] numbers = row.texts().stream()
                .filter(text -> text.matches("\\d{1,9}"))
                .mapToInt(Integer::parseInt)
                .toArray();
        if (numbers.length < 2) return false;
        int step = numbers[1] - numbers[0];
        return (Math.abs(step) == 1 || (step != 0 && numbers.length > 2))
                && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] - numbers[i - 1] == step);
    }

    /**
     * Whether the rows above the header may be left out. Being narrower is not enough, since a list in which some values
     * hold a separator looks just so.
     */
    boolean titleIsEvident() {
        List<CsvRow> title = rows.subList(0, header);
        List<CsvRow> table = rows.subList(header, rows.size());
        if (hasKnownHeader() || title.stream().allMatch(row -> row.trimmed(0).matches("(?s)#(\\W.*)?"))) return true;
        if (table.get(0).texts().stream().anyMatch(Sample::isValue) && !numbersItsColumns(table.get(0))) return false;
        if (title.size() > 2 && namesValues(title)) return false;
        boolean setApart = followedByBlank.get(header - 1) && title.size() <= MAX_PLAIN_TITLE_ROWS;
        return namesValues(table) || (setApart && table.size() > 2 && rowsLike(header) == table.size() - 1);
    }

    /** Whether in some column the first row has words, and most of the others have values. */
    private static boolean namesValues(List<CsvRow> table) {
        CsvRow names = table.get(0);
        return IntStream.range(0, names.filledWidth())
                .filter(i -> !isValue(names.trimmed(i)))
                .anyMatch(i -> 2
                                * table.stream()
                                        .filter(row -> isValue(row.trimmed(i)))
                                        .count()
                        >= table.size());
    }

    /** Whether more than half of the rows, and at least two, have several cells. */
    boolean splitsMostRows() {
        long split = rows.stream().filter(row -> row.width() > 1).count();
        return split > 1 && 2 * split > rows.size();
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

    private boolean isKnown(CsvRow row) {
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
        CsvRow candidate = rows.get(index);
        boolean setApart = followedByBlank.get(index - 1);
        // Under a lone word, "Smith, John" is more likely a value than two names.
        if (!setApart && rows.get(index - 1).width() == 1 && isSpaced(candidate)) return false;
        for (CsvRow row : rows.subList(0, index)) {
            boolean remark = row.trimmed(0).startsWith("#") && row.width() != candidate.width();
            boolean narrower = row.filledWidth() < candidate.filledWidth();
            if (row.filledWidth() > 1 && !remark && !(setApart && narrower)) return false;
        }
        return true;
    }

    private int rowsLike(int index) {
        CsvRow model = rows.get(index);
        int count = 0;
        for (CsvRow row : rows.subList(index + 1, rows.size())) {
            if (row.width() >= model.filledWidth() && row.filledWidth() <= model.width()) count++;
        }
        return count;
    }

    private static long filled(CsvRow row) {
        return row.texts().stream().filter(text -> !text.isEmpty()).count();
    }

    private static boolean isSpaced(CsvRow row) {
        for (int i = 1; i < row.filledWidth(); i++) {
            if (!String.valueOf(row.cell(i)).startsWith(" ")) return false;
        }
        return row.filledWidth() > 1;
    }

    private static boolean isValue(String text) {
        return Look.of(text) != Look.WORDS;
    }
}
