package dev.sengi.json;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.json.JsonNode.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An SQL/JSON path of plain steps: {@code .key}, {@code ."key"}, {@code .*}, {@code [*]}, and subscripts such as {@code
 * [0]}, {@code [last]} or {@code [1, 3 to last]}. The rest of the language is refused with 0A000.
 */
public final class JsonPath {
    private static final Pattern START = Pattern.compile("\\s*+(?:((?i)lax|strict)\\s++)?\\$(?![\\w\"])");
    private static final Pattern MEMBER = Pattern.compile(
            "\\s*+\\.\\s*+(?:(\\*)(?!\\*)|([[a-zA-Z_][^\\x00-\\x7F]][\\w[^\\x00-\\x7F]]*+)(?!\\s*+[(\\\\])|(\"(?:[^\"\\\\]++|\\\\[^xv])*+\"))");
    private static final Pattern SUBSCRIPTS = Pattern.compile("\\s*+\\[([^\\]]*+)]");
    private static final String BOUND = "\\s*+(-?+(?:0|[1-9]\\d{0,8})|last)\\b\\s*+";
    private static final Pattern RANGE = Pattern.compile(BOUND + "(?:to\\b" + BOUND + ")?", Pattern.CASE_INSENSITIVE);
    private static final String LAST = "last";

    private sealed interface Step {}

    /** One member, or with no key every member. */
    private record Member(@Nullable String key) implements Step {}

    /** Some elements, or with no ranges every element. */
    private record Elements(List<Range> ranges) implements Step {}

    /** Each bound is an integer or {@code last}. */
    private record Range(String from, @Nullable String to) {}

    private final boolean strict;
    private final List<Step> steps = new ArrayList<>();

    public JsonPath(String text) {
        if (text.isBlank())
            throw new SengiException(
                    SqlState.INVALID_TEXT_REPRESENTATION, "invalid input syntax for type jsonpath: it is empty");
        Matcher found = START.matcher(text);
        if (!found.lookingAt()) throw refusal(text, 0);
        strict = "strict".equalsIgnoreCase(found.group(1));
        int end = text.stripTrailing().length();
        for (int at = found.end(); at < end; at = found.end()) {
            if (found.usePattern(MEMBER).region(at, end).lookingAt()) {
                steps.add(new Member(found.group(3) == null ? found.group(2) : new JsonText(found.group(3)).string()));
            } else if (found.usePattern(SUBSCRIPTS).region(at, end).lookingAt()) {
                steps.add(new Elements(ranges(found.group(1), text, at)));
            } else {
                throw refusal(text, at);
            }
        }
    }

    private static List<Range> ranges(String inside, String text, int at) {
        List<Range> ranges = new ArrayList<>();
        if (inside.strip().equals("*")) return ranges;
        for (String part : inside.toLowerCase(Locale.ROOT).split(",", -1)) {
            Matcher range = RANGE.matcher(part);
            if (!range.matches()) throw refusal(text, at);
            ranges.add(new Range(range.group(1), range.group(2)));
        }
        return ranges;
    }

    private static SengiException refusal(String text, int at) {
        String rest = text.substring(at).strip();
        if (rest.equals(".")
                || rest.equals("[]")
                || (rest.startsWith("[") && !rest.contains("]"))
                || rest.matches("(?!true$|false$|null$)[a-z][\\w.]*+")) {
            return new SengiException(
                    SqlState.SYNTAX_ERROR, "syntax error at character " + (at + 1) + " of jsonpath input");
        }
        String feature = rest.startsWith("?")
                ? "a filter"
                : rest.startsWith(".**") ? "the step .**" : rest.startsWith(".") ? "a method" : "an expression";
        return new SengiException(
                SqlState.FEATURE_NOT_SUPPORTED,
                "%s in a jsonpath is not supported (character %d); use plain steps such as $.a[0].b[*]"
                        .formatted(feature, at + 1));
    }

    /**
     * Adds what the path selects to the list, in order.
     *
     * @return why a strict path does not fit the document, or null. The list then holds what came before the misfit.
     */
    public @Nullable SengiException select(Jsonb document, List<Jsonb> selected) {
        List<Jsonb> items = List.of(document);
        SengiException misfit = null;
        for (Step step : steps) {
            List<Jsonb> next = new ArrayList<>();
            for (Jsonb item : items) {
                SengiException failure = step instanceof Member member
                        ? members(item, member.key, !strict, next)
                        : elements(item, ((Elements) step).ranges, next);
                if (failure == null) continue;
                misfit = failure;
                break;
            }
            items = next;
        }
        selected.addAll(items);
        return misfit;
    }

    private @Nullable SengiException members(Jsonb item, @Nullable String key, boolean unwrap, List<Jsonb> out) {
        if (item.shape() == Shape.ARRAY && unwrap) {
            for (Jsonb element : item.elements()) members(element, key, false, out);
        } else if (item.shape() != Shape.OBJECT) {
            return misfit(
                    key == null ? SqlState.SQL_JSON_OBJECT_NOT_FOUND : SqlState.SQL_JSON_MEMBER_NOT_FOUND,
                    "jsonpath member accessor can only be applied to an object");
        } else if (key == null) {
            item.members().forEach(member -> out.add(member.getValue()));
        } else {
            Jsonb value = item.field(key);
            if (value == null)
                return misfit(SqlState.SQL_JSON_MEMBER_NOT_FOUND, "JSON object does not contain key \"" + key + '"');
            out.add(value);
        }
        return null;
    }

    private @Nullable SengiException elements(Jsonb item, List<Range> ranges, List<Jsonb> out) {
        if (item.shape() != Shape.ARRAY && strict)
            return misfit(SqlState.SQL_JSON_ARRAY_NOT_FOUND, "jsonpath array accessor can only be applied to an array");
        List<Jsonb> all = item.shape() == Shape.ARRAY ? item.elements() : List.of(item);
        if (ranges.isEmpty()) out.addAll(all);
        int last = all.size() - 1;
        for (Range range : ranges) {
            int from = bound(range.from, last);
            int to = range.to == null ? from : bound(range.to, last);
            if (strict && (from < 0 || from > to || to > last))
                return misfit(SqlState.INVALID_SQL_JSON_SUBSCRIPT, "jsonpath array subscript is out of bounds");
            for (int i = Math.max(from, 0); i <= Math.min(to, last); i++) out.add(all.get(i));
            Jsonb.checkSize(
                    (long) out.size() * Jsonb.PART_BYTES); // Repeated subscripts multiply the items at each step.
        }
        return null;
    }

    private static int bound(String bound, int last) {
        return bound.equals(LAST) ? last : Integer.parseInt(bound);
    }

    private @Nullable SengiException misfit(String state, String message) {
        return strict ? new SengiException(state, message) : null;
    }

    /** The path as PostgreSQL prints it. */
    @Override
    public String toString() {
        StringBuilder out = new StringBuilder(strict ? "strict $" : "$");
        for (Step step : steps) {
            if (step instanceof Member member) {
                if (member.key == null) out.append(".*");
                else JsonPrinter.quote(member.key, out.append('.'));
            } else {
                List<String> ranges = ((Elements) step)
                        .ranges.stream()
                                .map(range -> range.to == null ? range.from : range.from + " to " + range.to)
                                .toList();
                out.append('[')
                        .append(ranges.isEmpty() ? "*" : String.join(",", ranges))
                        .append(']');
            }
        }
        return out.toString();
    }
}
