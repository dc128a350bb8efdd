package dev.sengi.tools.csv;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.tools.cli.Spool;
import dev.sengi.type.EnumLabels;
import dev.sengi.type.IntervalType;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.StringType;
import dev.sengi.type.Values;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one file into values. Text stays exactly as it is; other types take their usual spellings. */
public final class Cells {
    private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "on", "1");
    private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "off", "0");
    private static final Pattern BARE_NUMBER = Pattern.compile("[+-]?(\\d++\\.?+\\d*+|\\.\\d++)");
    private static final Pattern COMMA_IN_NUMBER = Pattern.compile("\\d,\\d");
    private static final int LABELS_SHOWN = 10;
    private static final char FULL_WIDTH_FIRST = '\uFF01';
    private static final char FULL_WIDTH_LAST = '\uFF5E';
    private static final char MINUS_SIGN = '\u2212';

    private final Set<String> nulls;
    private final NumberCells numbers;
    private final TimeCells times;

    /** Whatever is assumed is told to {@code notes}, once. */
    public Cells(CellOptions options, boolean commaSeparated, Consumer<String> notes) {
        nulls = Set.copyOf(options.nulls);
        numbers = new NumberCells(options.decimal, commaSeparated, notes);
        times = new TimeCells(options, notes);
    }

    /** The value of a row's cell, however long it is. A long one may be left in the spool, for the caller to release. */
    public @Nullable Object parse(DataType type, CsvRow row, int index, ValueSpool values) {
        Spool.Value whole = row.longCell(index);
        if (whole == null) return parse(type, row.cell(index), row.line());
        Object kept = null;
        if (type.kind() == DataType.Kind.BYTEA) kept = whole.keepHexBytes(values);
        else if (isUnlimitedText(type) && !mayBePaddedNull(row.trimmed(index)) && !whole.hasNul())
            kept = whole.keepText(values);
        return kept != null ? kept : parse(type, whole.text(), row.line());
    }

    private static boolean isUnlimitedText(DataType type) {
        return SqlTypes.of(type) instanceof StringType && type.precision() == 0;
    }

    private boolean mayBePaddedNull(String beginning) {
        return nulls.stream().anyMatch(word -> word.startsWith(beginning));
    }

    /** The cell's value, of the type's value class; or a {@link BadCellException}. */
    public @Nullable Object parse(DataType type, @Nullable String cell, long line) {
        if (cell == null || (!nulls.isEmpty() && (nulls.contains(cell) || isPaddedNull(cell)))) return null;
        try {
            SqlType<?> sqlType = SqlTypes.of(type);
            if (sqlType instanceof StringType) return text(type, cell);
            if (sqlType instanceof IntervalType) refuseAmbiguousInterval(plain(trim(cell)));
            return sqlType.hasPlainText() ? typed(type, plain(trim(cell)), line) : Values.parse(type, cell);
        } catch (SengiException e) {
            if (!type.isArray() && type.detail() instanceof EnumLabels labels) return looseLabel(labels, cell);
            if (e.sqlState().equals(SqlState.INVALID_TEXT_REPRESENTATION)) throw BadCellException.isNot("a " + type);
            throw new BadCellException("does not fit the type " + type + " (" + e.getMessage() + ")");
        }
    }

    /** PostgreSQL reads {@code 90} as seconds, and {@code 1,5 hours} as a day and five hours. */
    private static void refuseAmbiguousInterval(String text) {
        if (BARE_NUMBER.matcher(text).matches() && !text.equals("0"))
            throw new BadCellException(
                    "has no unit, and could be seconds, hours or a spreadsheet's days. Write it as 90 minutes or 1:30:00");
        if (COMMA_IN_NUMBER.matcher(text).find())
            throw new BadCellException("has a comma in a number. Write it as 1.5 hours or 1500 days");
    }

    /** The one label that differs from the cell only in the spaces around it, or in how its accents are composed. */
    private static @Nullable String looseLabel(EnumLabels labels, String cell) {
        String sought = Normalizer.normalize(trim(cell), Normalizer.Form.NFC);
        if (sought.isEmpty()) return null;
        List<String> all = labels.labels().stream().map(EnumLabels.Label::text).toList();
        List<String> alike = all.stream()
                .filter(label ->
                        Normalizer.normalize(label, Normalizer.Form.NFC).equals(sought))
                .toList();
        if (alike.size() == 1) return alike.get(0);
        String shown = String.join(", ", all.subList(0, Math.min(all.size(), LABELS_SHOWN)));
        throw BadCellException.isNot(
                "a label of " + labels.name() + " (" + shown + (all.size() > LABELS_SHOWN ? ", ...)" : ")"));
    }

    private boolean isPaddedNull(String cell) {
        String text = trim(cell);
        return !text.isEmpty() && nulls.contains(text);
    }

    private static Object text(DataType type, String cell) {
        if (cell.indexOf('\0') >= 0) {
            throw new BadCellException(
                    "holds a NUL character, which text cannot. Remove it, or give --encoding if the file is UTF-16");
        }
        return type.precision() == 0 ? cell : Values.parse(type, cell);
    }

    private @Nullable Object typed(DataType type, String text, long line) {
        if (text.isEmpty()) return null;
        return switch (SqlTypes.of(type).category()) {
            case BOOLEAN -> truth(text.toLowerCase(Locale.ROOT));
            case NUMBER -> numbers.parse(type, text, line);
            case DATETIME -> times.parse(type, text);
            default -> Values.parse(type, text);
        };
    }

    private static Boolean truth(String word) {
        if (TRUE.contains(word)) return true;
        if (FALSE.contains(word)) return false;
        throw BadCellException.isNot("true or false, yes or no, on or off, or 1 or 0");
    }

    /** With ASCII for full-width forms, the minus sign, curly apostrophes and the many kinds of space. */
    private static String plain(String text) {
        char[] chars = null;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < 0x80) continue;
            if (chars == null) chars = text.toCharArray();
            if (c >= FULL_WIDTH_FIRST && c <= FULL_WIDTH_LAST) chars[i] = (char) (c - FULL_WIDTH_FIRST + '!');
            else if (c == MINUS_SIGN) chars[i] = '-';
            else if (c == '’') chars[i] = '\'';
            else if (isSpace(c)) chars[i] = ' ';
        }
        return chars == null ? text : new String(chars);
    }

    /** Unlike {@code strip}, also removes no-break spaces and stray byte-order marks. */
    static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isSpace(text.charAt(start))) start++;
        while (start < end && isSpace(text.charAt(end - 1))) end--;
        return text.substring(start, end);
    }

    private static boolean isSpace(char c) {
        if (c > ' ' && c < 0x80) return false;
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == '\uFEFF';
    }
}
