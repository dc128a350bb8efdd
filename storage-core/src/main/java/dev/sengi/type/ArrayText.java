package dev.sengi.type;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The text form of an array, such as <code>{a,"b c",NULL}</code>. */
final class ArrayText {
    private static final String SPACES = " \t\n\r\f\u000B";
    private static final Pattern BOUNDS = Pattern.compile("\\[(?:([+-]?\\d{1,9}):)?([+-]?\\d{1,9})]\\s*+([=\\[])");

    private final String text;
    private int at;

    private ArrayText(String text) {
        this.text = text;
    }

    /** The elements' texts. */
    static List<@Nullable String> parse(String text) {
        return new ArrayText(text).array();
    }

    static String format(List<?> array, Function<Object, String> elementText) {
        StringBuilder out = new StringBuilder();
        if (ArrayValue.lowerBound(array) == 0)
            out.append("[0:").append(array.size() - 1).append("]=");
        int first = out.append('{').length();
        for (Object element : array) {
            if (out.length() > first) out.append(',');
            if (element == null) out.append("NULL");
            else appendElement(elementText.apply(element), out);
            Texts.build(out.length(), () -> out);
        }
        return out.append('}').toString();
    }

    private static void appendElement(String element, StringBuilder out) {
        boolean quoted = element.isEmpty() || element.equalsIgnoreCase("null");
        for (int i = 0; i < element.length() && !quoted; i++) {
            quoted = "{},\"\\".indexOf(element.charAt(i)) >= 0 || SPACES.indexOf(element.charAt(i)) >= 0;
        }
        if (quoted)
            out.append('"')
                    .append(element.replace("\\", "\\\\").replace("\"", "\\\""))
                    .append('"');
        else out.append(element);
    }

    private List<@Nullable String> array() {
        int declared = declaredSize();
        if (!accept('{')) throw malformed("it must start with \"{\"");
        if (accept('{')) throw ArrayValue.moreDimensions();
        List<@Nullable String> elements = new ArrayList<>();
        if (!accept('}')) {
            do {
                elements.add(accept('"') ? quoted() : bare());
                ArrayValue.checkSize(elements.size());
            } while (accept(','));
            if (!accept('}')) throw malformed("\",\" or \"}\" must follow an element");
        }
        skipSpace();
        if (at < text.length()) throw malformed("there is more after the closing brace");
        if (declared >= 0 && declared != elements.size()) throw malformed("its bounds do not match its elements");
        return elements;
    }

    /** Reads a prefix such as {@code [1:3]=}; -1 if there is none. */
    private int declaredSize() {
        skipSpace();
        if (!text.startsWith("[", at)) return -1;
        Matcher bounds = BOUNDS.matcher(text).region(at, text.length());
        if (!bounds.lookingAt()) throw malformed("it must start with \"{\"");
        if (bounds.group(3).equals("[")) throw ArrayValue.moreDimensions();
        int lower = bounds.group(1) == null ? 1 : Integer.parseInt(bounds.group(1));
        int upper = Integer.parseInt(bounds.group(2));
        if (upper < lower)
            throw new SengiException(SqlState.ARRAY_SUBSCRIPT_ERROR, "upper bound cannot be less than lower bound");
        if (lower != 1) throw ArrayValue.otherLowerBound();
        at = bounds.end();
        return upper;
    }

    private String quoted() {
        StringBuilder element = new StringBuilder();
        for (char c = take(); c != '"'; c = take()) element.append(c == '\\' ? take() : c);
        return element.toString();
    }

    private @Nullable String bare() {
        StringBuilder element = new StringBuilder();
        int kept = 0;
        boolean escaped = false;
        for (char c = take(); c != ',' && c != '}'; c = take()) {
            if (c == '{' || c == '"') throw malformed("an element that holds " + c + " must be quoted");
            escaped |= c == '\\';
            element.append(c == '\\' ? take() : c);
            if (SPACES.indexOf(c) < 0) kept = element.length();
        }
        at--;
        if (kept == 0) throw malformed("an element is missing");
        String value = element.substring(0, kept);
        return !escaped && value.equalsIgnoreCase("null") ? null : value;
    }

    private char take() {
        if (at == text.length()) throw malformed("it ends too soon");
        return text.charAt(at++);
    }

    private boolean accept(char c) {
        skipSpace();
        if (at == text.length() || text.charAt(at) != c) return false;
        at++;
        return true;
    }

    private void skipSpace() {
        while (at < text.length() && SPACES.indexOf(text.charAt(at)) >= 0) at++;
    }

    private SengiException malformed(String why) {
        return new SengiException(
                SqlState.INVALID_TEXT_REPRESENTATION,
                "malformed array literal: " + TypeErrors.quoted(text) + ": " + why);
    }
}
