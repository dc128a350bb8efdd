package dev.sengi.bench.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    /** A ratio to a rate of zero, which a very short round can give. */
    private static final String UNDEFINED = "-";

    private Numbers() {}

    /** For people: three significant digits, grouped. */
    public static String rounded(double value) {
        if (!Double.isFinite(value)) {
            return UNDEFINED;
        }
        return new DecimalFormat("#,##0.######", DecimalFormatSymbols.getInstance(Locale.ROOT))
                .format(BigDecimal.valueOf(value).round(new MathContext(3)));
    }

    /** For programs. */
    static String plain(double value) {
        if (!Double.isFinite(value)) {
            return UNDEFINED;
        }
        return BigDecimal.valueOf(value)
                .round(new MathContext(8))
                .stripTrailingZeros()
                .toPlainString();
    }
}
