package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.type.LetterCase;
import dev.sengi.type.Texts;
import dev.sengi.type.Types;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The functions on text and bytes. */
final class TextFunctions {
    private static final Kind TEXT = Kind.TEXT;
    private static final Kind BYTEA = Kind.BYTEA;
    private static final Kind INTEGER = Kind.INTEGER;

    /** Each function's forms. Text comes first, so an untyped argument is taken for text. */
    private static final Map<String, List<Form>> FORMS = new HashMap<>();

    static {
        define("lower", TEXT, a -> LetterCase.LOWER.apply((String) a[0]), TEXT);
        define("upper", TEXT, a -> LetterCase.UPPER.apply((String) a[0]), TEXT);
        define("length", INTEGER, a -> Texts.length((String) a[0]), TEXT);
        define("length", INTEGER, a -> ((byte[]) a[0]).length, BYTEA);
        define("left", TEXT, a -> Texts.left((String) a[0], (Integer) a[1]), TEXT, INTEGER);
        define("repeat", TEXT, a -> Texts.repeat((String) a[0], (Integer) a[1]), TEXT, INTEGER);
        define("replace", TEXT, a -> Texts.replace((String) a[0], (String) a[1], (String) a[2]), TEXT, TEXT, TEXT);
        define("md5", TEXT, a -> md5(((String) a[0]).getBytes(StandardCharsets.UTF_8)), TEXT);
        define("md5", TEXT, a -> md5((byte[]) a[0]), BYTEA);
        for (Kind kind : List.of(TEXT, BYTEA)) {
            for (String name : List.of("substr", "substring")) {
                define(name, kind, TextFunctions::substring, kind, INTEGER);
                define(name, kind, TextFunctions::substring, kind, INTEGER, INTEGER);
            }
        }
        for (String name : List.of("trim", "btrim", "ltrim", "rtrim")) {
            boolean leading = !name.equals("rtrim");
            boolean trailing = !name.equals("ltrim");
            define(name, TEXT, a -> Texts.trim((String) a[0], " ", leading, trailing), TEXT);
            define(name, TEXT, a -> Texts.trim((String) a[0], (String) a[1], leading, trailing), TEXT, TEXT);
        }
    }

    private record Form(Kind result, Function<Object[], Object> body, List<Kind> parameters) {}

    private TextFunctions() {}

    static Set<String> names() {
        return FORMS.keySet();
    }

    static Scalar resolve(String name, List<Scalar> arguments) {
        for (Form form : FORMS.getOrDefault(name, List.of())) {
            List<Scalar> converted = Coercions.match(arguments, form.parameters.toArray(Kind[]::new));
            if (converted != null) return Computed.strict(DataType.of(form.result), converted, form.body);
        }
        throw CallErrors.undefined(name, arguments);
    }

    /** {@code ||} joins two byte strings, or text and the text of anything. */
    static Scalar concatenate(Scalar left, Scalar right) {
        List<Scalar> operands = List.of(left, right);
        boolean untyped = left instanceof UntypedScalar && right instanceof UntypedScalar;
        List<Scalar> bytes = untyped ? null : Coercions.match(operands, BYTEA, BYTEA);
        if (bytes != null) {
            return Computed.binary(DataType.BYTEA, bytes.get(0), bytes.get(1), (a, b) -> join((byte[]) a, (byte[]) b));
        }
        if (!Types.isText(left.type().kind()) && !Types.isText(right.type().kind()))
            throw CallErrors.undefined("||", operands);
        return Computed.binary(
                DataType.TEXT,
                Coercions.toKind(left, TEXT),
                Coercions.toKind(right, TEXT),
                (a, b) -> join((String) a, (String) b));
    }

    private static void define(String name, Kind result, Function<Object[], Object> body, Kind... parameters) {
        FORMS.computeIfAbsent(name, first -> new ArrayList<>()).add(new Form(result, body, List.of(parameters)));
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

    private static String md5(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("MD5").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new SengiException(SqlState.FEATURE_NOT_SUPPORTED, "this JVM does not provide MD5", e);
        }
    }
}
