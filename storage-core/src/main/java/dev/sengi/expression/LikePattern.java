package dev.sengi.expression;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.ByteaType;
import dev.sengi.type.DeclaredType;
import dev.sengi.type.LetterCase;
import dev.sengi.type.SqlType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.Texts;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A compiled pattern of {@code like}. Matching never recurses, and takes at most text times pattern steps. */
final class LikePattern {
    private static final int ANY_RUN = -1;
    private static final int ANY_ONE = -2;
    private static final int DANGLING_ESCAPE = -3;
    private static final int STEPS_BETWEEN_CHECKS = 1 << 14;
    private static final int MOST_UNCHECKED_STEPS = 1 << 20;

    private final int[] tokens;

    /** The texts around each {@code %}, if the pattern is made of those alone and so can be searched for. */
    private final String @Nullable [] pieces;

    private LikePattern(String pattern, String escape, boolean ignoreCase) {
        if (Texts.length(escape) > 1) {
            throw new SengiException(SqlState.INVALID_ESCAPE_SEQUENCE, "a LIKE escape must be empty or one character");
        }
        int escapePoint = escape.isEmpty() ? -1 : escape.codePointAt(0);
        int[] points = pattern.codePoints().toArray();
        int length = 0;
        int at = 0;
        while (at < points.length) {
            int point = points[at++];
            if (point == escapePoint) point = at < points.length ? points[at++] : DANGLING_ESCAPE;
            else if (point == '%') point = ANY_RUN;
            else if (point == '_') point = ANY_ONE;
            points[length++] = point;
        }
        tokens = Arrays.copyOf(points, length);
        if (ignoreCase) lower();
        pieces = piecesOf(tokens);
    }

    private static String @Nullable [] piecesOf(int[] tokens) {
        List<String> pieces = new ArrayList<>();
        int start = 0;
        for (int i = 0; i <= tokens.length; i++) {
            if (i < tokens.length && tokens[i] >= 0) continue;
            if (i < tokens.length && tokens[i] != ANY_RUN) return null;
            pieces.add(new String(tokens, start, i - start));
            start = i + 1;
        }
        return pieces.toArray(String[]::new);
    }

    /** Each takes text, pattern and perhaps an escape. */
    static void declare(Functions functions) {
        declare(functions, "like", SqlTypes.TEXT, false);
        declare(functions, "like", SqlTypes.BYTEA, false);
        declare(functions, "ilike", SqlTypes.TEXT, true);
        declare(functions, "like", SqlTypes.CITEXT, true);
        declare(functions, "ilike", SqlTypes.CITEXT, true);
        for (String name : List.of("like", "ilike")) {
            declare(functions, name, SqlTypes.BPCHAR, SqlTypes.TEXT, name.equals("ilike"));
            declare(functions, name, SqlTypes.CITEXT, SqlTypes.TEXT, true);
        }
        functions
                .immutable("like_escape", SqlTypes.TEXT, SqlTypes.TEXT)
                .returns(SqlTypes.TEXT, LikePattern::withBackslashes);
    }

    private static void declare(Functions functions, String name, SqlType<?> type, boolean ignoreCase) {
        declare(functions, name, type, type, ignoreCase);
    }

    private static void declare(
            Functions functions, String name, SqlType<?> type, SqlType<?> pattern, boolean ignoreCase) {
        for (DeclaredType[] parameters : new DeclaredType[][] {{type, pattern}, {type, pattern, pattern}}) {
            functions.immutable(name, parameters).builds(SqlTypes.BOOLEAN, call -> build(call, ignoreCase));
            functions
                    .immutable("not " + name, parameters)
                    .builds(SqlTypes.BOOLEAN, call -> Logic.not(build(call, ignoreCase)));
        }
    }

    /** A constant pattern is compiled once. */
    private static Scalar build(ResolvedCall call, boolean ignoreCase) {
        List<Scalar> texts = new ArrayList<>(call.arguments());
        if (call.signature().parameterAt(0) instanceof ByteaType) texts.replaceAll(LikePattern::bytesAsCharacters);
        if (texts.size() == 2) texts.add(new Constant(DataType.TEXT, "\\"));
        // The compiled pattern has no SQL type, and goes nowhere but into the node below.
        Scalar compiled = Computed.binary(
                DataType.TEXT,
                texts.get(1),
                texts.get(2),
                (pattern, escape) -> new LikePattern((String) pattern, (String) escape, ignoreCase));
        Scalar subject = texts.get(0);
        return Computed.of(DataType.BOOLEAN, List.of(subject, compiled), (row, context) -> {
            String text = (String) subject.evaluate(row, context);
            LikePattern pattern = (LikePattern) compiled.evaluate(row, context);
            if (text == null || pattern == null) return null;
            return pattern.matches(ignoreCase ? LetterCase.LOWER.apply(text) : text, context);
        });
    }

    private static Scalar bytesAsCharacters(Scalar bytes) {
        return Computed.unary(DataType.TEXT, bytes, value -> new String((byte[]) value, StandardCharsets.ISO_8859_1));
    }

    private void lower() {
        for (int i = 0; i < tokens.length; i++) {
            if (tokens[i] >= 0)
                tokens[i] =
                        LetterCase.LOWER.apply(Character.toString(tokens[i])).codePointAt(0);
        }
    }

    private static boolean holdsInOrder(String text, String[] pieces) {
        int last = pieces.length - 1;
        if (last == 0) return text.equals(pieces[0]);
        if (!text.startsWith(pieces[0])) return false;
        int at = pieces[0].length();
        for (int i = 1; i < last; i++) {
            at = text.indexOf(pieces[i], at);
            if (at < 0) return false;
            at += pieces[i].length();
        }
        return text.length() - pieces[last].length() >= at && text.endsWith(pieces[last]);
    }

    private boolean matches(String text, Context context) {
        // The library's search cannot be cancelled, so it serves only where it is sure to be short.
        if (pieces != null && (long) text.length() * tokens.length < MOST_UNCHECKED_STEPS)
            return holdsInOrder(text, pieces);
        int steps = 0;
        int at = 0;
        int token = 0;
        int runToken = -1;
        int runEnd = 0;
        while (at < text.length()) {
            if (++steps % STEPS_BETWEEN_CHECKS == 0) context.checkCancelled();
            int point = text.codePointAt(at);
            if (token < tokens.length && tokens[token] == ANY_RUN) {
                runToken = ++token;
                runEnd = at;
                if (token == tokens.length) return true;
            } else if (token < tokens.length && (tokens[token] == point || tokens[token] == ANY_ONE)) {
                token++;
                at += Character.charCount(point);
            } else if (token < tokens.length && tokens[token] == DANGLING_ESCAPE) {
                throw new SengiException(
                        SqlState.INVALID_ESCAPE_SEQUENCE, "LIKE pattern must not end with escape character");
            } else if (runToken < 0) {
                return false;
            } else {

                runEnd += Character.charCount(text.codePointAt(runEnd)); // Only the latest % need ever take more.
                at = runEnd;
                token = runToken;
            }
        }
        while (token < tokens.length && tokens[token] == ANY_RUN) token++;
        return token == tokens.length;
    }

    /** The same pattern with a backslash as its escape. */
    private static String withBackslashes(String pattern, String escape) {
        StringBuilder out = new StringBuilder();
        for (int token : new LikePattern(pattern, escape, false).tokens) {
            if (token == DANGLING_ESCAPE || token == '%' || token == '_' || token == '\\') out.append('\\');
            if (token != DANGLING_ESCAPE) out.appendCodePoint(token == ANY_RUN ? '%' : token == ANY_ONE ? '_' : token);
        }
        return out.toString();
    }
}
