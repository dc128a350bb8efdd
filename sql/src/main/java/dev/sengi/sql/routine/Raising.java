package dev.sengi.sql.routine;

import dev.sengi.error.ErrorField;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Notice;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Runs {@code raise}. */
final class Raising {
    static final Set<String> OPTIONS =
            Set.of("errcode", "message", "detail", "hint", "column", "constraint", "datatype", "table", "schema");

    private Raising() {}

    static void raise(PlStep.Raise raise, Activation call) {
        String message = raise.pieces().isEmpty() ? null : formatted(raise, call);
        String condition = raise.condition();
        Map<ErrorField, String> fields = new EnumMap<>(ErrorField.class);
        for (Map.Entry<String, SqlFragment> option : raise.options().entrySet()) {
            String value = call.text(option.getValue());
            if (value == null)
                throw new SengiException(SqlState.NULL_VALUE_NOT_ALLOWED, "RAISE statement option cannot be null");
            switch (option.getKey()) {
                case "errcode" -> condition = once("errcode", condition, value);
                case "message" -> message = once("message", message, value);
                case "datatype" -> fields.put(ErrorField.DATA_TYPE, value);
                default -> fields.put(ErrorField.valueOf(option.getKey().toUpperCase(Locale.ROOT)), value);
            }
        }
        Notice.Level level = raise.level();
        String state = condition == null
                ? null
                : ErrorConditions.isCode(condition)
                        ? condition
                        : ErrorConditions.codesOf(condition).get(0);
        if (state == null || (level == null && state.equals("00000")))
            state = level == null
                    ? ErrorConditions.RAISE_EXCEPTION
                    : level == Notice.Level.WARNING ? SqlState.WARNING : "00000";
        if (message == null) message = condition != null ? condition : state;
        String detail = fields.get(ErrorField.DETAIL);
        String hint = fields.get(ErrorField.HINT);
        if (level != null) {
            call.session.host.engine().notice(new Notice(level, state, message, detail, hint));
            return;
        }
        SengiException failure = new SengiException(
                state,
                message + (detail == null ? "" : "\n  Detail: " + detail) + (hint == null ? "" : "\n  Hint: " + hint));
        fields.forEach(failure::with);
        throw failure.with(ErrorField.SUMMARY, message);
    }

    private static String formatted(PlStep.Raise raise, Activation call) {
        StringBuilder text = new StringBuilder(raise.pieces().get(0));
        for (int i = 0; i < raise.arguments().size(); i++)
            text.append(Objects.requireNonNullElse(call.text(raise.arguments().get(i)), "<NULL>"))
                    .append(raise.pieces().get(i + 1));
        return text.toString();
    }

    private static String once(String option, @Nullable String earlier, String value) {
        if (earlier != null) throw repeated(option);
        return value;
    }

    static SengiException repeated(String option) {
        return new SengiException(
                SqlState.SYNTAX_ERROR, "RAISE option already specified: " + option.toUpperCase(Locale.ROOT));
    }
}
