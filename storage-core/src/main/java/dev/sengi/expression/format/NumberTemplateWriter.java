package dev.sengi.expression.format;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * {@code to_char} of a number. Its digits are first laid out over the template's places, of which the point is one.
 * Unless {@code MI} or {@code SG} says where the sign goes, it touches the first place that shows, or the last.
 */
public final class NumberTemplateWriter {
    private static final int ROMAN_WIDTH = 15;
    private static final int MAX_ROMAN = 3999;
    private static final int DOUBLE_DIGITS = 15;
    private static final int REAL_DIGITS = 6;

    private final NumberTemplate template;
    private final boolean unpadded;
    private final StringBuilder out = new StringBuilder();
    private boolean negative;
    /** One character for each place. */
    private String places = "";

    private int firstShown;
    private int lastShown;

    private NumberTemplateWriter(NumberTemplate template) {
        this.template = template;
        unpadded = template.has("FM");
    }

    public static String write(Number value, String text) {
        NumberTemplate template = new NumberTemplate(text);
        NumberTemplateWriter writer = new NumberTemplateWriter(template);
        if (template.has("EEEE")) return writer.scientific(value);
        if (template.has("RN")) return writer.roman(value);
        writer.layOut(value);
        return writer.fill();
    }

    private static boolean isFloat(Number value) {
        return value instanceof Double || value instanceof Float;
    }

    /** Null for NaN and the infinities. */
    private static @Nullable BigDecimal exact(Number value) {
        if (value instanceof BigDecimal decimal) return decimal;
        if (value instanceof Integer || value instanceof Long) return BigDecimal.valueOf(value.longValue());
        return Double.isFinite(value.doubleValue()) ? new BigDecimal(value.doubleValue()) : null;
    }

    private static RoundingMode rounding(Number value) {
        return isFloat(value) ? RoundingMode.HALF_EVEN : RoundingMode.HALF_UP;
    }

    private String scientific(Number value) {
        BigDecimal exact = exact(value);
        if (exact == null)
            return " " + "#".repeat(template.wholePlaces) + "." + "#".repeat(template.fractionPlaces + "e+00".length());
        BigDecimal rounded =
                isFloat(value) ? exact.round(new MathContext(template.fractionPlaces + 1, rounding(value))) : exact;
        int exponent = exact.signum() == 0 ? 0 : rounded.precision() - rounded.scale() - 1;
        String digits = rounded.movePointLeft(exponent)
                .setScale(template.fractionPlaces, rounding(value))
                .toPlainString();
        return (exact.signum() < 0 ? "" : " ") + digits + String.format(Locale.ROOT, "e%+03d", exponent);
    }

    private String roman(Number value) {
        BigDecimal exact = exact(value);
        double whole = exact == null ? 0 : exact.setScale(0, rounding(value)).doubleValue();
        String numeral = whole >= 1 && whole <= MAX_ROMAN ? TemplatePart.roman((int) whole) : "#".repeat(ROMAN_WIDTH);
        for (TemplatePart part : template.parts) {
            if (part.isCharacter()) out.append(part.written());
            else if (part.key().equals("RN"))
                out.append(blanks(ROMAN_WIDTH - numeral.length())).append(part.inItsCase(numeral));
        }
        return out.toString();
    }

    private void layOut(Number value) {
        int whole = template.wholePlaces + template.shift;
        String digits = digits(value);
        int point = digits.indexOf('.');
        int blank = whole - (point < 0 ? digits.length() : point);
        if (blank < 0) {
            digits = "#".repeat(whole) + "." + "#".repeat(template.fractionPlaces);
            blank = 0;
        }
        places = "0".repeat(blank) + digits;
        lastShown = places.length() - 1;
        if (unpadded && digits.contains(".")) {
            while (lastShown > Math.max(whole, template.placesToLastZero) && places.charAt(lastShown) == '0')
                lastShown--;
        }
        firstShown = template.firstZero < 0 ? blank : Math.min(blank, template.firstZero);
        boolean onlyDigit = unpadded && lastShown == whole;
        if (template.firstZero < 0 && digits.startsWith("0.") && !onlyDigit) firstShown++;
    }

    /** The number without its sign, rounded to the places. A float gets no more digits than it has. */
    private String digits(Number value) {
        BigDecimal exact = exact(
                isFloat(value) && template.shift > 0
                        ? (Number) (value.doubleValue() * Math.pow(10, template.shift))
                        : value);
        negative = value.doubleValue() < 0;
        if (exact == null) return Double.isNaN(value.doubleValue()) ? "NaN" : "Infinity";
        int scale = template.fractionPlaces;
        if (isFloat(value)) {
            int wholeDigits = exact.setScale(0, RoundingMode.HALF_EVEN).precision();
            scale = Math.max(0, Math.min(scale, (value instanceof Float ? REAL_DIGITS : DOUBLE_DIGITS) - wholeDigits));
        } else {
            exact = exact.movePointRight(template.shift);
        }
        BigDecimal rounded = exact.setScale(scale, rounding(value));
        if (!isFloat(value)) negative = rounded.signum() < 0;
        return rounded.abs().toPlainString();
    }

    private String fill() {
        int place = 0;
        for (TemplatePart part : template.parts) {
            switch (part.key()) {
                case "" -> out.append(part.written());
                case "9", "0", ".", "D" -> writePlace(place++);
                case ",", "G" ->
                    out.append(
                            place > firstShown && place <= lastShown + 1 && places.charAt(place - 1) != '.'
                                    ? ","
                                    : blanks(1));
                case "L" -> out.append(' ');
                case "MI" -> out.append(negative ? "-" : blanks(1));
                case "PL" -> out.append(negative ? blanks(1) : "+");
                case "SG" -> out.append(negative ? '-' : '+');
                case "TH" -> {
                    if (!negative && !template.has(".") && !places.startsWith("#"))
                        out.append(part.inItsCase(TemplatePart.ordinalEnding(places)));
                }
                default -> {}
            }
        }
        return out.toString();
    }

    private void writePlace(int place) {
        if (place == firstShown) out.append(opening());
        if (place < firstShown) out.append(blanks(1));
        else if (place <= lastShown) out.append(places.charAt(place));
        int count = template.wholePlaces + template.shift + template.fractionPlaces + (template.has(".") ? 1 : 0);
        if (place == Math.min(count, places.length()) - 1) out.append(closing());
    }

    private String opening() {
        if (template.has("MI") || template.has("SG")) return "";
        if (template.has("S")) return !template.signLeads() ? "" : negative ? "-" : "+";
        return !negative ? blanks(1) : template.has("PR") ? "<" : "-";
    }

    private String closing() {
        if (template.has("PR")) return negative ? ">" : blanks(1);
        return !template.has("S") || template.signLeads() ? "" : negative ? "-" : "+";
    }

    private String blanks(int count) {
        return unpadded ? "" : " ".repeat(count);
    }
}
