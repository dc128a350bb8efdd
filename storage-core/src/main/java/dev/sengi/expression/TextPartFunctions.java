package dev.sengi.expression;

import static dev.sengi.type.SqlTypes.BOOLEAN;
import static dev.sengi.type.SqlTypes.BPCHAR;
import static dev.sengi.type.SqlTypes.CITEXT;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.codec.Utf8;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.expression.regex.CharacterClasses;
import dev.sengi.schema.DataType;
import dev.sengi.type.LetterCase;
import dev.sengi.type.SqlType;
import dev.sengi.type.Texts;
import dev.sengi.type.TypeErrors;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The functions that measure text, search it, and take or change its parts. */
final class TextPartFunctions {
    private TextPartFunctions() {}

    static void declare(Functions functions) {
        for (String name : List.of("char_length", "character_length"))
            functions.immutable(name, TEXT).returns(INTEGER, Texts::length);
        for (SqlType<?> type : List.of(TEXT, BPCHAR))
            functions.immutable("octet_length", type).returns(INTEGER, (String text) -> Utf8.length(text));
        functions
                .immutable("bit_length", TEXT)
                .returns(INTEGER, (String text) -> INTEGER.narrow(8L * Utf8.length(text)));
        functions.immutable("ascii", TEXT).returns(INTEGER, (String text) -> text.isEmpty() ? 0 : text.codePointAt(0));
        functions.immutable("chr", INTEGER).returns(TEXT, TextPartFunctions::character);
        functions.immutable("initcap", TEXT).returns(TEXT, TextPartFunctions::capitalized);
        functions
                .immutable("reverse", TEXT)
                .returns(
                        TEXT, (String text) -> new StringBuilder(text).reverse().toString());
        functions
                .immutable("right", TEXT, INTEGER)
                .returns(
                        TEXT,
                        (String text, Integer count) -> Texts.slice(
                                text, count < 0 ? -(long) count : Texts.length(text) - count, Integer.MAX_VALUE));
        for (String name : List.of("strpos", "position"))
            functions.immutable(name, TEXT, TEXT).returns(INTEGER, TextPartFunctions::position);
        for (String name : List.of("starts_with", "^@"))
            functions
                    .immutable(name, TEXT, TEXT)
                    .returns(BOOLEAN, (String text, String start) -> text.startsWith(start));
        for (String name : List.of("lpad", "rpad")) {
            FunctionDeclaration.Body<Object> pad = (a, context) ->
                    pad((String) a[0], (Integer) a[1], a.length > 2 ? (String) a[2] : " ", name.equals("lpad"));
            functions.immutable(name, TEXT, INTEGER).computes(TEXT, pad);
            functions.immutable(name, TEXT, INTEGER, TEXT).computes(TEXT, pad);
        }
        functions
                .immutable("translate", TEXT, TEXT, TEXT)
                .computes(TEXT, (a, context) -> translate((String) a[0], (String) a[1], (String) a[2]));
        functions
                .immutable("split_part", TEXT, TEXT, INTEGER)
                .computes(
                        TEXT,
                        (a, context) -> Objects.requireNonNullElse(
                                field((String) a[0], (String) a[0], (String) a[1], (Integer) a[2]), ""));
        functions.immutable("overlay", TEXT, TEXT, INTEGER).computes(TEXT, (a, context) -> overlay(a));
        functions.immutable("overlay", TEXT, TEXT, INTEGER, INTEGER).computes(TEXT, (a, context) -> overlay(a));
        functions
                .immutable("normalize", TEXT)
                .returns(TEXT, (String text) -> Normalizer.normalize(text, Normalizer.Form.NFC));
        functions
                .immutable("normalize", TEXT, TEXT)
                .returns(TEXT, (String text, String form) -> Normalizer.normalize(text, form(form)));
        functions
                .immutable("is_normalized", TEXT, TEXT)
                .returns(BOOLEAN, (String text, String form) -> Normalizer.isNormalized(text, form(form)));
        declareIgnoringCase(functions);
    }

    /** Lower case keeps each character's place in the string, so what is found in one is cut from the other. */
    private static void declareIgnoringCase(Functions functions) {
        functions
                .immutable("strpos", CITEXT, CITEXT)
                .returns(INTEGER, (String text, String part) -> position(lower(text), lower(part)));
        functions
                .immutable("split_part", CITEXT, CITEXT, INTEGER)
                .computes(
                        TEXT,
                        (a, context) -> (Integer) a[2] < 1
                                ? null
                                : field((String) a[0], lower(a[0]), lower(a[1]), (Integer) a[2]));
        functions
                .immutable("translate", CITEXT, CITEXT, TEXT)
                .computes(
                        TEXT,
                        (a, context) -> translate(
                                translate((String) a[0], lower(a[1]), (String) a[2]),
                                LetterCase.UPPER.apply((String) a[1]),
                                (String) a[2]));
        functions.immutable("replace", CITEXT, CITEXT, CITEXT).builds(TEXT, call -> {
            List<Scalar> a = call.arguments();
            Scalar quoted = Computed.unary(DataType.TEXT, a.get(1), part -> "***=" + part);
            return Scalars.call(
                    "regexp_replace",
                    Coercions.convert(a.get(0), TEXT),
                    quoted,
                    Coercions.convert(a.get(2), TEXT),
                    new Constant(DataType.TEXT, "gi"));
        });
    }

    private static String lower(Object text) {
        return LetterCase.LOWER.apply((String) text);
    }

    private static Normalizer.Form form(String name) {
        for (Normalizer.Form form : Normalizer.Form.values()) {
            if (form.name().equalsIgnoreCase(name)) return form;
        }
        throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "invalid normalization form: " + name);
    }

    private static String character(int point) {
        if (point < 0) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "character number must be positive");
        if (point == 0 || !Character.isValidCodePoint(point) || Character.getType(point) == Character.SURROGATE)
            throw new SengiException(SqlState.PROGRAM_LIMIT_EXCEEDED, "text cannot hold the character number " + point);
        return Character.toString(point);
    }

    private static String capitalized(String text) {
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEachOrdered(point -> {
            boolean inWord = !out.isEmpty() && CharacterClasses.isLetterOrDigit(out.codePointBefore(out.length()));
            out.appendCodePoint((inWord ? LetterCase.LOWER : LetterCase.UPPER).apply(point));
        });
        return out.toString();
    }

    private static int position(String text, String part) {
        int index = text.indexOf(part);
        return index < 0 ? 0 : text.codePointCount(0, index) + 1;
    }

    private static String pad(String text, int length, String fill, boolean before) {
        int missing = Math.max(length, 0) - Texts.length(text);
        if (missing <= 0 || fill.isEmpty()) return Texts.left(text, Math.max(length, 0));
        int each = Texts.length(fill);
        String padding = Texts.repeat(fill, missing / each) + Texts.left(fill, missing % each);
        return before ? padding + text : text + padding;
    }

    private static String translate(String text, String from, String to) {
        int[] sources = from.codePoints().toArray();
        int[] targets = to.codePoints().toArray();
        Map<Integer, Integer> places = new HashMap<>();
        for (int i = 0; i < sources.length; i++) places.putIfAbsent(sources[i], i);
        StringBuilder out = new StringBuilder(text.length());
        text.codePoints().forEachOrdered(point -> {
            Integer place = places.get(point);
            if (place == null) out.appendCodePoint(point);
            else if (place < targets.length) out.appendCodePoint(targets[place]);
        });
        return out.toString();
    }

    /** A field of the text, if it has so many. Delimiters are sought in {@code searched}; below zero counts from the end. */
    private static @Nullable String field(String text, String searched, String delimiter, int number) {
        if (number == 0) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, "field position must not be zero");
        if (delimiter.isEmpty()) return number == 1 || number == -1 ? text : null;
        int before = number > 0 ? number - 1 : number + 1;
        if (number < 0) {
            for (int at = searched.indexOf(delimiter);
                    at >= 0;
                    at = searched.indexOf(delimiter, at + delimiter.length())) before++;
        }
        if (before < 0) return null;
        int start = 0;
        for (int i = 0; i < before; i++) {
            int at = searched.indexOf(delimiter, start);
            if (at < 0) return null;
            start = at + delimiter.length();
        }
        int end = searched.indexOf(delimiter, start);
        return text.substring(start, end < 0 ? text.length() : end);
    }

    static String overlay(Object[] arguments) {
        String text = (String) arguments[0];
        String placed = (String) arguments[1];
        int start = (Integer) arguments[2];
        if (start <= 0) throw new SengiException(SqlState.SUBSTRING_ERROR, "negative substring length not allowed");
        long resume = (long) start + (arguments.length > 3 ? (Integer) arguments[3] : Texts.length(placed));
        if (resume > Integer.MAX_VALUE) throw TypeErrors.outOfRange(INTEGER);
        Texts.checkLength((long) text.length() + placed.length());
        return Texts.left(text, start - 1) + placed + Texts.slice(text, resume - 1, Integer.MAX_VALUE);
    }
}
