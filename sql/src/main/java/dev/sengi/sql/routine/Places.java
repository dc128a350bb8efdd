package dev.sengi.sql.routine;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import java.util.Objects;

/** Notes in a failure where it has passed through. */
final class Places {
    private static final int MOST_LINES = 10;
    private static final int QUOTED_CHARS = 200;

    private Places() {}

    /** The innermost place comes first. An endless recursion leaves only its last few. */
    static SengiException added(SengiException failure, String place) {
        String earlier = failure.field(ErrorField.CONTEXT);
        failure.with(ErrorField.SUMMARY, summaryOf(failure));
        if (earlier == null) return failure.with(ErrorField.CONTEXT, place);
        return earlier.lines().count() < MOST_LINES
                ? failure.with(ErrorField.CONTEXT, earlier + "\n" + place)
                : failure;
    }

    static String summaryOf(SengiException failure) {
        return Objects.requireNonNullElseGet(
                failure.field(ErrorField.SUMMARY), () -> String.valueOf(failure.getMessage()));
    }

    static String shortened(String sql) {
        String line = sql.strip().replaceAll("\\s+", " ");
        return line.codePointCount(0, line.length()) <= QUOTED_CHARS
                ? line
                : line.substring(0, line.offsetByCodePoints(0, QUOTED_CHARS)) + "...";
    }
}
