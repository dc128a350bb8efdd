package dev.sengi.tools.transfer;

import dev.sengi.tools.cli.FaultException;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.csv.CsvRow;
import dev.sengi.tools.csv.CsvRows;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells of rows that are well formed but may not be what the file's author meant as data. */
final class Oddities {
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?totals?:?|sum:?");

    private final CsvRows rows;
    private final Consumer<String> notes;
    private boolean emptyStringsSettled;
    private long blanks;
    private @Nullable CsvRow last;

    Oddities(CsvRows rows, boolean emptyIsNull, Consumer<String> notes) {
        this.rows = rows;
        this.notes = notes;
        emptyStringsSettled = emptyIsNull;
    }

    void leftOutBlank() {
        blanks++;
    }

    void stored(CsvRow row) {
        last = row;
        if (rows.repeatsHeader(row)) notes.accept("Line " + row.line() + " repeats the header, but is read as data.");
        if (!emptyStringsSettled && rows.hasDoubtfulEmptyString(row)) {
            emptyStringsSettled = true;
            notes.accept("The file quotes every cell. In a text column, \"\" (first on line " + row.line()
                    + ") is the empty string; --null '' makes it null.");
        }
    }

    /** A row that is not data at all fails in some cell, where the cell's own remedy would mislead. */
    FaultException explain(CsvRow row, FaultException failure) {
        String kind = rows.repeatsHeader(row) ? "the header again" : isTotal(row) ? "a row of totals" : null;
        if (kind == null) return failure;
        return new FaultException(
                failure.getMessage() + " The line looks like " + kind + ": if so, remove it.", failure);
    }

    void finish() {
        if (blanks > 0) {
            notes.accept("Left out " + Text.count(blanks, "blank row") + "; --keep-blank-rows stores them.");
        }
        if (last != null && isTotal(last)) {
            notes.accept("Line " + last.line() + " looks like a row of totals, but is read as data.");
        }
    }

    private static boolean isTotal(CsvRow row) {
        return TOTAL.matcher(row.trimmed(0)).matches();
    }
}
