package dev.sengi.expression.format;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.schema.DataType;
import dev.sengi.type.SqlTypes;
import dev.sengi.type.TypeErrors;
import dev.sengi.type.Values;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** {@code to_number}. Each place of the template takes one character, and keeps it if it is a digit or the point. */
public final class NumberTemplateReader {
    private final NumberTemplate template;
    private final String text;
    private final StringBuilder digits = new StringBuilder();
    private int at;
    private char sign = ' ';
    /** Negative until the point has been read. */
    private int scale = -1;

    private NumberTemplateReader(NumberTemplate template, String text) {
        this.template = template;
        this.text = text;
    }

    /** Null for an empty template. */
    public static @Nullable BigDecimal read(String text, String written) {
        if (written.isEmpty()) return null;
        NumberTemplate template = new NumberTemplate(written);
        if (template.has("EEEE") || template.has("RN"))
            throw TypeErrors.unsupported("EEEE and RN are not supported for input");
        NumberTemplateReader reader = new NumberTemplateReader(template, text);
        for (TemplatePart part : template.parts) reader.take(part.key());
        return reader.result();
    }

    private void take(String key) {
        switch (key) {
            case "" -> advance();
            case "9", "0", ".", "D" -> takePlace(key.equals("9") || key.equals("0"));
            case ",", "G" -> {
                if (atAny(",") && !template.has("FM")) at++;
            }
            case "L" -> skipOther(1);
            case "TH" -> skipOther(template.has(".") ? 0 : 2);
            case "MI", "PL", "SG" -> {
                if (atAny(key.equals("MI") ? "-" : key.equals("PL") ? "+" : "+-")) sign = text.charAt(at++);
                else skipOther(1);
            }
            default -> {}
        }
    }

    private void takePlace(boolean forDigit) {
        if (atAny(" ")) at++;
        if (sign == ' ' && forDigit && digits.isEmpty() && atAny(template.has("PR") ? "+-<" : "+-"))
            sign = text.charAt(at++);
        boolean isDigit = atAny("0123456789");
        boolean isPoint = scale < 0 && template.has(".") && atAny(".");
        boolean kept = isPoint || (isDigit && scale < template.fractionPlaces);
        if (isDigit && kept) digits.append(text.charAt(at));
        if (isPoint || (kept && scale >= 0)) scale++;
        boolean signMayFollow = sign == ' ' && !digits.isEmpty();
        if (signMayFollow && atAny("+-") && (template.has("MI") || template.has("PL") || template.has("SG")))
            sign = text.charAt(at);
        advance();
        if (signMayFollow && kept && template.has("S") && atAny("+-")) sign = text.charAt(at++);
    }

    private BigDecimal result() {
        if (digits.isEmpty()) throw TypeErrors.invalidText(SqlTypes.NUMERIC, text);
        int places = Math.max(scale, 0);
        BigDecimal number = ((BigDecimal) Values.parse(DataType.NUMERIC, digits.toString())).movePointLeft(places);
        if (number.signum() != 0 && number.precision() - places > template.wholePlaces + template.shift)
            throw new SengiException(
                    SqlState.NUMERIC_VALUE_OUT_OF_RANGE,
                    "numeric field overflow: the template has too few places for " + TypeErrors.quoted(text));
        // PostgreSQL multiplies by a power of ten that has 16 places.
        if (template.has("V"))
            number = number.multiply(
                    BigDecimal.ONE.movePointLeft(template.shift).setScale(Math.max(16, template.shift)));
        return sign == '-' || sign == '<' ? number.negate() : number;
    }

    /** Passes over up to so many characters that cannot be part of a number. */
    private void skipOther(int most) {
        for (int i = 0; i < most && !atAny("0123456789.,+-"); i++) advance();
    }

    private void advance() {
        if (at < text.length()) at = text.offsetByCodePoints(at, 1);
    }

    private boolean atAny(String characters) {
        return at < text.length() && characters.indexOf(text.charAt(at)) >= 0;
    }
}
