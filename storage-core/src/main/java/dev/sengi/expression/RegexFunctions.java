package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.BPCHAR;
import static dev.sengi.type.SqlTypes.CITEXT;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.regex.Regex;
import dev.sengi.expression.regex.RegexMatcher;
import dev.sengi.expression.regex.SimilarPattern;
import dev.sengi.type.ArrayValue;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.SqlType;
import dev.sengi.type.Texts;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The operators and functions that take a regular expression. */
final class RegexFunctions {
    /** The pattern that a call used last. A plan may run in several threads. */
    private static final class LastPattern {
        private volatile @Nullable Regex last;

        Regex compiled(String source, String flags) {
            Regex regex = last;
            if (regex == null || !regex.isCompiledFrom(source, flags)) last = regex = new Regex(source, flags);
            return regex;
        }
    }

    /** One call: the text, the pattern, and then what the function takes, with the flags among them. */
    private static final class Search {
        final Object[] arguments;
        final Regex regex;
        final boolean global;
        final Context context;

        Search(Object[] arguments, Regex regex, boolean global, Context context) {
            this.arguments = arguments;
            this.regex = regex;
            this.global = global;
            this.context = context;
        }

        String text() {
            return (String) arguments[0];
        }

        /** An optional whole number, which may not be below its default. */
        int number(int position, String name, int least) {
            int value = position < arguments.length && arguments[position] instanceof Integer given ? given : least;
            if (value < least) throw badParameter(name, value);
            return value;
        }

        /** The matches from the character of that number on. */
        RegexMatcher from(int start) {
            int index =
                    start - 1 > Texts.length(text()) ? text().length() + 1 : text().offsetByCodePoints(0, start - 1);
            return regex.matcher(text(), index, context::checkCancelled);
        }
    }

    @FunctionalInterface
    private interface SearchBody {
        @Nullable
        Object apply(Search search);
    }

    private RegexFunctions() {}

    static void declare(Functions functions) {
        for (String operator : List.of("~", "~*", "!~", "!~*")) {
            for (SqlType<?> type : List.of(TEXT, BPCHAR, CITEXT)) declareOperator(functions, operator, type, TEXT);
            declareOperator(functions, operator, CITEXT, CITEXT);
        }
        declare(
                functions,
                "regexp_like",
                List.of(TEXT, TEXT, TEXT),
                2,
                BOOLEAN,
                s -> s.regex.occursIn(s.text(), s.context::checkCancelled));
        declare(functions, "regexp_count", List.of(TEXT, TEXT, INTEGER, TEXT), 3, INTEGER, RegexFunctions::count);
        declare(
                functions,
                "regexp_instr",
                List.of(TEXT, TEXT, INTEGER, INTEGER, INTEGER, TEXT, INTEGER),
                5,
                INTEGER,
                RegexFunctions::place);
        declare(
                functions,
                "regexp_substr",
                List.of(TEXT, TEXT, INTEGER, INTEGER, TEXT, INTEGER),
                4,
                TEXT,
                RegexFunctions::part);
        for (SqlType<?> type : List.of(TEXT, CITEXT)) {
            List<SqlType<?>> parameters = List.of(type, type, TEXT);
            declare(functions, "regexp_match", parameters, 2, TEXT.arrayType(), s -> {
                RegexMatcher match = s.from(1);
                return match.find() ? groups(match) : null;
            });
            declare(functions, "regexp_split_to_array", parameters, 2, TEXT.arrayType(), s -> {
                List<String> pieces = new ArrayList<>();
                pieces(s).forEachRemaining(piece -> {
                    ArrayValue.checkSize(pieces.size() + 1L);
                    pieces.add(piece);
                });
                return ArrayValue.of(pieces);
            });
            declareSet(functions, "regexp_matches", type, TEXT.arrayType(), RegexFunctions::matches);
            declareSet(functions, "regexp_split_to_table", type, TEXT, RegexFunctions::pieces);
            declareOne(functions, "regexp_replace", List.of(type, type, TEXT), 3, TEXT, RegexFunctions::replace);
            declareOne(functions, "regexp_replace", List.of(type, type, TEXT, TEXT), 3, TEXT, RegexFunctions::replace);
        }
        List<SqlType<?>> counted = List.of(TEXT, TEXT, TEXT, INTEGER, INTEGER, TEXT);
        for (int count = 4; count <= counted.size(); count++)
            declareOne(functions, "regexp_replace", counted.subList(0, count), 5, TEXT, RegexFunctions::replace);
        declareOne(functions, "substring", List.of(TEXT, TEXT), 2, TEXT, s -> firstGroup(s.from(1)));
        functions
                .immutable("substring", TEXT, TEXT, TEXT)
                .computes(
                        TEXT,
                        (a, context) -> firstGroup(new Regex(SimilarPattern.toRegex((String) a[1], (String) a[2]), "")
                                .matcher((String) a[0], 0, context::checkCancelled)));
        functions
                .immutable("similar_to_escape", TEXT)
                .returns(TEXT, (String pattern) -> SimilarPattern.toRegex(pattern, "\\"));
        functions.immutable("similar_to_escape", TEXT, TEXT).returns(TEXT, SimilarPattern::toRegex);
    }

    private static void declareOperator(Functions functions, String operator, SqlType<?> text, SqlType<?> pattern) {
        String flags = operator.endsWith("*") || text.equals(CITEXT) ? "i" : "";
        boolean negated = operator.startsWith("!");
        functions.immutable(operator, text, pattern).builds(BOOLEAN, call -> {
            LastPattern last = new LastPattern();
            return strict(
                    call,
                    (a, context) -> last.compiled((String) a[1], flags).occursIn((String) a[0], context::checkCancelled)
                            != negated);
        });
    }

    /** The parameters after the pattern may be left out from the right. */
    private static void declare(
            Functions functions,
            String name,
            List<SqlType<?>> parameters,
            int flagsAt,
            SqlType<?> result,
            SearchBody body) {
        for (int count = 2; count <= parameters.size(); count++)
            declareOne(functions, name, parameters.subList(0, count), flagsAt, result, body);
    }

    private static void declareOne(
            Functions functions,
            String name,
            List<SqlType<?>> parameters,
            int flagsAt,
            SqlType<?> result,
            SearchBody body) {
        functions.immutable(name, parameters.toArray(DeclaredType[]::new)).builds(result, call -> {
            LastPattern last = new LastPattern();
            return strict(call, (a, context) -> body.apply(search(name, parameters.get(0), a, flagsAt, last, context)));
        });
    }

    private static void declareSet(
            Functions functions, String name, SqlType<?> type, SqlType<?> result, Function<Search, Iterator<?>> body) {
        LastPattern last = new LastPattern();
        Signature.Generator generator = (a, context) -> body.apply(search(name, type, a, 2, last, context));
        functions.immutable(name, type, type).generates(result, generator);
        functions.immutable(name, type, type, TEXT).generates(result, generator);
    }

    private static Scalar strict(ResolvedCall call, FunctionDeclaration.Body<Object> body) {
        return Computed.of(call.type(), call.arguments(), (row, context) -> {
            Object[] values = call.valuesUnlessNull(row, context);
            return values == null ? null : body.apply(values, context);
        });
    }

    private static Search search(
            String name, SqlType<?> type, Object[] arguments, int flagsAt, LastPattern last, Context context) {
        String flags = flagsAt < arguments.length ? (String) arguments[flagsAt] : "";
        boolean global = flags.contains("g");
        if (global && !name.equals("regexp_replace") && !name.equals("regexp_matches"))
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE, name + "() does not support the \"global\" option");
        if (type.equals(CITEXT) && !flags.contains("c")) flags += "i";
        return new Search(arguments, last.compiled((String) arguments[1], flags), global, context);
    }

    private static @Nullable String firstGroup(RegexMatcher match) {
        return match.find() ? match.group(Math.min(1, match.groups())) : null;
    }

    private static ArrayValue groups(RegexMatcher match) {
        List<@Nullable String> groups = new ArrayList<>();
        for (int group = Math.min(1, match.groups()); group <= match.groups(); group++) groups.add(match.group(group));
        return ArrayValue.of(groups);
    }

    private static int count(Search search) {
        RegexMatcher match = search.from(search.number(2, "start", 1));
        int count = 0;
        while (match.find()) count++;
        return count;
    }

    private static @Nullable RegexMatcher nth(Search search) {
        RegexMatcher match = search.from(search.number(2, "start", 1));
        for (int left = search.number(3, "n", 1); left > 0; left--) {
            if (!match.find()) return null;
        }
        return match;
    }

    /** A pattern without groups counts as its own first group. */
    private static int groupOf(RegexMatcher match, int wanted) {
        return wanted == 1 && match.groups() == 0 ? 0 : wanted;
    }

    private static int place(Search search) {
        int end = search.number(4, "endoption", 0);
        if (end > 1) throw badParameter("endoption", end);
        int wanted = search.number(6, "subexpr", 0);
        RegexMatcher match = nth(search);
        if (match == null) return 0;
        int index = end == 1 ? match.end(groupOf(match, wanted)) : match.start(groupOf(match, wanted));
        return index < 0 ? 0 : search.text().codePointCount(0, index) + 1;
    }

    private static @Nullable String part(Search search) {
        int wanted = search.number(5, "subexpr", 0);
        RegexMatcher match = nth(search);
        return match == null ? null : match.group(groupOf(match, wanted));
    }

    private static String replace(Search search) {
        String text = search.text();
        String replacement = (String) search.arguments[2];
        int only = search.arguments.length > 4 ? search.number(4, "n", 0) : search.global ? 0 : 1;
        RegexMatcher match = search.from(search.number(3, "start", 1));
        StringBuilder out = new StringBuilder();
        int copied = 0;
        for (int count = 1; (only == 0 || count <= only) && match.find(); count++) {
            if (count < only) continue;
            out.append(text, copied, match.start(0));
            expand(replacement, match, out);
            copied = match.end(0);
        }
        return out.append(text, copied, text.length()).toString();
    }

    private static void expand(String replacement, RegexMatcher match, StringBuilder out) {
        Texts.checkLength((long) out.length() + replacement.length());
        int at = 0;
        while (at < replacement.length()) {
            char c = replacement.charAt(at++);
            int group = c == '\\' && at < replacement.length() ? "&123456789\\".indexOf(replacement.charAt(at)) : -1;
            if (group >= 0) at++;
            if (group < 0 || group > 9) out.append(c);
            else Texts.append(out, Objects.requireNonNullElse(match.group(group), ""));
        }
    }

    private static Iterator<ArrayValue> matches(Search search) {
        RegexMatcher match = search.from(1);
        return Stream.generate(() -> match)
                .limit(search.global ? Long.MAX_VALUE : 1)
                .takeWhile(RegexMatcher::find)
                .map(RegexFunctions::groups)
                .iterator();
    }

    /** An empty match splits nothing at either end of the text, or right after another match. */
    private static Iterator<String> pieces(Search search) {
        String text = search.text();
        RegexMatcher match = search.from(1);
        return new Iterator<>() {
            private int start;

            @Override
            public boolean hasNext() {
                return start >= 0;
            }

            @Override
            public String next() {
                int from = start;
                while (match.find()) {
                    if (match.start(0) == text.length() || match.end(0) == from) continue;
                    start = match.end(0);
                    return text.substring(from, match.start(0));
                }
                start = -1;
                return text.substring(from);
            }
        };
    }

    private static SengiException badParameter(String name, int value) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE, "invalid value for parameter \"" + name + "\": " + value);
    }
}
