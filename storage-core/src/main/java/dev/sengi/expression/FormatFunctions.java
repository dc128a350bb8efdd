package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY;
import static dev.sengi.expression.PseudoType.ANY_ELEMENT;
import static dev.sengi.type.SqlTypes.BIGINT;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.Names;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Texts;
import dev.sengi.type.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The functions that put values of any type into text. */
final class FormatFunctions {
    private static final Pattern SPECIFIER =
            Pattern.compile("%(?:(\\d++)\\$)?+(-*+)(?:(\\d++)|(\\*)(?:(\\d++)\\$)?+)?+([sIL])");
    private static final List<String> SIZE_UNITS = List.of("bytes", "kB", "MB", "GB", "TB", "PB");

    private FormatFunctions() {}

    static void declare(Functions functions) {
        functions.stable("concat", ANY).variadic().builds(TEXT, call -> ofTexts(call, texts -> join("", texts)));
        functions
                .stable("concat_ws", TEXT, ANY)
                .variadic()
                .builds(
                        TEXT,
                        call -> ofTexts(call, texts -> {
                            String separator = texts.get(0);
                            return separator == null ? null : join(separator, texts.subList(1, texts.size()));
                        }));
        functions.stable("format", TEXT).builds(TEXT, call -> ofTexts(call, FormatFunctions::format));
        functions.stable("format", TEXT, ANY).variadic().builds(TEXT, call -> ofTexts(call, FormatFunctions::format));
        functions.immutable("quote_ident", TEXT).returns(TEXT, Names::quote);
        for (DeclaredType type : List.of(TEXT, ANY_ELEMENT)) {
            functions
                    .immutable("quote_literal", type)
                    .builds(TEXT, call -> Computed.unary(DataType.TEXT, asText(call), text -> literal((String) text)));
            functions.immutable("quote_nullable", type).builds(TEXT, call -> {
                Scalar text = asText(call);
                return Computed.of(
                        DataType.TEXT, List.of(text), (row, context) -> literal((String) text.evaluate(row, context)));
            });
        }
        functions.immutable("to_hex", INTEGER).returns(TEXT, (Integer value) -> Integer.toHexString(value));
        functions.immutable("to_hex", BIGINT).returns(TEXT, (Long value) -> Long.toHexString(value));
        functions.immutable("pg_size_pretty", BIGINT).returns(TEXT, FormatFunctions::size);
        functions
                .immutable("pg_size_pretty", SqlTypes.NUMERIC)
                .builds(
                        TEXT,
                        call -> Computed.unary(
                                DataType.TEXT,
                                Coercions.convert(call.arguments().get(0), BIGINT),
                                bytes -> size((Long) bytes)));
        functions
                .immutable("num_nulls", ANY)
                .variadic()
                .computesWithNulls(INTEGER, (a, context) -> Collections.frequency(Arrays.asList(a), null));
        functions
                .immutable("num_nonnulls", ANY)
                .variadic()
                .computesWithNulls(INTEGER, (a, context) -> a.length - Collections.frequency(Arrays.asList(a), null));
    }

    private static Scalar asText(ResolvedCall call) {
        return Coercions.convert(call.arguments().get(0), TEXT);
    }

    /** Gives the body each argument as its type prints it, which is not always what a cast to text gives. */
    private static Scalar ofTexts(ResolvedCall call, Function<List<@Nullable String>, @Nullable String> body) {
        List<Scalar> arguments = call.arguments();
        List<SqlType<Object>> types = arguments.stream()
                .map(each -> SqlTypes.of(each.type()).erased())
                .toList();
        return Computed.of(call.type(), Volatility.STABLE, arguments, (row, context) -> {
            List<@Nullable String> texts = new ArrayList<>();
            for (int i = 0; i < arguments.size(); i++) {
                Object value = arguments.get(i).evaluate(row, context);
                texts.add(value == null ? null : types.get(i).format(value, context.timeZone()));
            }
            return body.apply(texts);
        });
    }

    private static String join(String separator, List<@Nullable String> texts) {
        StringBuilder out = new StringBuilder();
        String before = "";
        for (String text : texts) {
            if (text == null) continue;
            Texts.append(out.append(before), text);
            before = separator;
        }
        return out.toString();
    }

    private static String literal(@Nullable String text) {
        if (text == null) return "NULL";
        return (text.contains("\\") ? "E'" : "'") + Texts.replace(Texts.replace(text, "\\", "\\\\"), "'", "''") + "'";
    }

    /** The template is the first of the texts, so an argument's number is its index. */
    private static @Nullable String format(List<@Nullable String> texts) {
        String template = texts.get(0);
        if (template == null) return null;
        StringBuilder out = new StringBuilder();
        Matcher specifier = SPECIFIER.matcher(template);
        int next = 1;
        int at = 0;
        for (int percent = template.indexOf('%'); percent >= 0; percent = template.indexOf('%', at)) {
            out.append(template, at, percent);
            if (template.startsWith("%%", percent)) {
                out.append('%');
                at = percent + 2;
                continue;
            }
            if (!specifier.region(percent, template.length()).lookingAt())
                throw badFormat("unrecognized or unterminated format() type specifier; for a single \"%\" use \"%%\"");
            at = specifier.end();
            long width = specifier.group(3) == null ? 0 : integer(specifier.group(3));
            if (specifier.group(4) != null) {
                if (specifier.group(5) != null) next = integer(specifier.group(5));
                String given = argument(texts, next++);
                width = given == null ? 0 : integer(given);
            }
            if (specifier.group(1) != null) next = integer(specifier.group(1));
            String text = converted(argument(texts, next++), specifier.group(6));
            Texts.checkLength(out.length() + Math.abs(width));
            String padding = " ".repeat((int) Math.max(0, Math.abs(width) - Texts.length(text)));
            Texts.append(out, width < 0 || !specifier.group(2).isEmpty() ? text + padding : padding + text);
        }
        return out.append(template, at, template.length()).toString();
    }

    private static int integer(String text) {
        return (Integer) Values.parse(DataType.INTEGER, text);
    }

    private static @Nullable String argument(List<@Nullable String> texts, int number) {
        if (number == 0) throw badFormat("format specifies argument 0, but arguments are numbered from 1");
        if (number >= texts.size()) throw badFormat("too few arguments for format()");
        return texts.get(number);
    }

    private static String converted(@Nullable String text, String conversion) {
        if (conversion.equals("L")) return literal(text);
        if (conversion.equals("s")) return text == null ? "" : text;
        if (text != null) return Names.quote(text);
        throw new SengiException(
                SqlState.NULL_VALUE_NOT_ALLOWED, "null values cannot be formatted as an SQL identifier");
    }

    /** In the first unit in which it is below 10,240. */
    private static String size(long bytes) {
        if (bytes > -10_240 && bytes < 10_240) return bytes + " " + SIZE_UNITS.get(0);
        int unit = 1;
        long halves = bytes / 512;
        for (; unit < SIZE_UNITS.size() - 1 && Math.abs(halves) >= 2 * 10_240 - 1; unit++) halves /= 1024;
        return (halves + Long.signum(halves)) / 2 + " " + SIZE_UNITS.get(unit);
    }

    private static SengiException badFormat(String message) {
        return new SengiException(SqlState.INVALID_PARAMETER_VALUE, message);
    }
}
