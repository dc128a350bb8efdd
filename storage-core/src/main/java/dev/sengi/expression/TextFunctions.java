package dev.sengi.expression;

import static dev.sengi.expression.PseudoType.ANY_NON_ARRAY;
import static dev.sengi.type.SqlTypes.BYTEA;
import static dev.sengi.type.SqlTypes.INTEGER;
import static dev.sengi.type.SqlTypes.TEXT;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.LetterCase;
import dev.sengi.type.SqlType;
import dev.sengi.type.Texts;
import java.util.Arrays;
import java.util.List;

/** The functions on text and bytes. */
final class TextFunctions {
    private TextFunctions() {}

    static void declare(Functions functions) {
        functions.immutable("lower", TEXT).returns(TEXT, (String text) -> LetterCase.LOWER.apply(text));
        functions.immutable("upper", TEXT).returns(TEXT, (String text) -> LetterCase.UPPER.apply(text));
        functions.immutable("length", TEXT).returns(INTEGER, Texts::length);
        functions.immutable("length", BYTEA).returns(INTEGER, (byte[] bytes) -> bytes.length);
        functions
                .immutable("left", TEXT, INTEGER)
                .computes(TEXT, (a, context) -> Texts.left((String) a[0], (Integer) a[1]));
        functions
                .immutable("repeat", TEXT, INTEGER)
                .computes(TEXT, (a, context) -> Texts.repeat((String) a[0], (Integer) a[1]));
        functions
                .immutable("replace", TEXT, TEXT, TEXT)
                .computes(TEXT, (a, context) -> Texts.replace((String) a[0], (String) a[1], (String) a[2]));
        for (SqlType<?> type : List.of(TEXT, BYTEA)) {
            for (String name : List.of("substr", "substring")) {
                functions.immutable(name, type, INTEGER).computes(type, (a, context) -> substring(a));
                functions.immutable(name, type, INTEGER, INTEGER).computes(type, (a, context) -> substring(a));
            }
        }
        for (String name : List.of("trim", "btrim", "ltrim", "rtrim")) {
            boolean leading = !name.equals("rtrim");
            boolean trailing = !name.equals("ltrim");
            functions.immutable(name, TEXT).returns(TEXT, (String text) -> Texts.trim(text, " ", leading, trailing));
            functions
                    .immutable(name, TEXT, TEXT)
                    .computes(TEXT, (a, context) -> Texts.trim((String) a[0], (String) a[1], leading, trailing));
        }
        functions.immutable("||", BYTEA, BYTEA).returns(BYTEA, (byte[] a, byte[] b) -> join(a, b));
        functions.immutable("||", TEXT, TEXT).builds(TEXT, TextFunctions::joinAsText);
        functions.immutable("||", TEXT, ANY_NON_ARRAY).builds(TEXT, TextFunctions::joinAsText);
        functions.immutable("||", ANY_NON_ARRAY, TEXT).builds(TEXT, TextFunctions::joinAsText);
    }

    /** It is as changeable as the casts to text are. */
    private static Scalar joinAsText(ResolvedCall call) {
        return Computed.binary(
                call.type(),
                Coercions.convert(call.arguments().get(0), TEXT),
                Coercions.convert(call.arguments().get(1), TEXT),
                (a, b) -> join((String) a, (String) b));
    }

    private static String join(String a, String b) {
        return Texts.build((long) a.length() + b.length(), () -> a + b);
    }

    private static byte[] join(byte[] a, byte[] b) {
        byte[] joined = Texts.build((long) a.length + b.length, () -> Arrays.copyOf(a, a.length + b.length));
        System.arraycopy(b, 0, joined, a.length, b.length);
        return joined;
    }

    private static Object substring(Object[] arguments) {
        long from = (Integer) arguments[1] - 1L;
        long to = arguments.length == 3 ? from + (Integer) arguments[2] : Integer.MAX_VALUE;
        if (to < from) throw new SengiException(SqlState.SUBSTRING_ERROR, "negative substring length not allowed");
        if (arguments[0] instanceof byte[] bytes)
            return Arrays.copyOfRange(bytes, within(bytes, from), within(bytes, to));
        return Texts.slice((String) arguments[0], from, to);
    }

    private static int within(byte[] bytes, long offset) {
        return (int) Math.max(0, Math.min(offset, bytes.length));
    }
}
