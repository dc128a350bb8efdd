package dev.sengi.schema;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType.Kind;
import dev.sengi.schema.Expression.Literal;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns Java values into literals, in text that their type reads back exactly. */
final class Literals {
    private Literals() {}

    static Expression operand(@Nullable Object operand) {
        return operand instanceof Expression expression ? expression : of(operand);
    }

    static Expression of(@Nullable Object value) {
        if (value == null) return new Literal(null, null);
        if (value instanceof String text) return new Literal(null, text);
        if (value instanceof Duration time) return of(Interval.of(time));
        if (value instanceof Enum<?> constant) return new Literal(null, constant.name());
        if (value instanceof List<?> elements) return new Literal(null, arrayText(elements));
        for (Kind kind : Kind.values()) {
            if (kind.valueClass().isInstance(value)) return new Literal(DataType.of(kind), text(value));
        }
        throw new SengiException(
                SqlState.DATATYPE_MISMATCH,
                "no column type holds a " + value.getClass().getName());
    }

    private static String arrayText(List<?> elements) {
        return elements.stream()
                .map(element -> element == null
                        ? "NULL"
                        : '"' + text(element).replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(Collectors.joining(",", "{", "}"));
    }

    private static String text(Object value) {
        if (value instanceof byte[] bytes) return "\\x" + HexFormat.of().formatHex(bytes);
        if (value.equals(LocalDate.MAX) || value.equals(LocalDateTime.MAX) || value.equals(Instant.MAX))
            return "infinity";
        if (value.equals(LocalDate.MIN) || value.equals(LocalDateTime.MIN) || value.equals(Instant.MIN))
            return "-infinity";
        if (value instanceof LocalDate date) return text(date, "");
        if (value instanceof LocalDateTime time) return text(time.toLocalDate(), " " + time.toLocalTime());
        if (value instanceof Instant instant) {
            if (instant.isBefore(LocalDateTime.MIN.toInstant(ZoneOffset.UTC))
                    || instant.isAfter(LocalDateTime.MAX.toInstant(ZoneOffset.UTC)))
                throw new SengiException(SqlState.DATETIME_FIELD_OVERFLOW, "timestamp out of range: " + instant);
            LocalDateTime time = LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
            return text(time.toLocalDate(), " " + time.toLocalTime() + "+00");
        }
        return value.toString();
    }

    /** Java counts a year zero and signs long years; SQL does neither. */
    private static String text(LocalDate date, String time) {
        int year = date.getYear();
        return String.format(
                Locale.ROOT,
                "%04d-%02d-%02d%s%s",
                year > 0 ? year : 1 - year,
                date.getMonthValue(),
                date.getDayOfMonth(),
                time,
                year > 0 ? "" : " BC");
    }
}
