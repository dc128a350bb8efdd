package dev.sengi.expression.format;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A template for numbers, with its places counted. Patterns that contradict each other are refused with 42601. */
final class NumberTemplate {
    private static final Set<String> OTHER_SIGNS = Set.of("MI", "PL", "SG", "PR");
    private static final Set<String> NOT_WITH_EXPONENT = Set.of("FM", "S", "MI", "PL", "SG", "PR", "RN", "V");

    final List<TemplatePart> parts;
    int wholePlaces;
    int fractionPlaces;
    /** The nines after {@code V}, each of which multiplies the number by ten. */
    int shift;
    /** The place of the first zero before the point, from 0; or -1. */
    int firstZero = -1;
    /** How many places there are up to and with the last zero. */
    int placesToLastZero;

    /** The patterns so far, with {@code .} for {@code D}. */
    private final Set<String> keys = new HashSet<>();

    private int placesBeforeSign = -1;

    NumberTemplate(String template) {
        parts = TemplatePart.ofNumbers(template);
        for (TemplatePart part : parts) {
            if (!part.isCharacter()) add(part.key().equals("D") ? "." : part.key());
        }
    }

    boolean has(String key) {
        return keys.contains(key);
    }

    /** Whether an {@code S} stands before the last whole place. */
    boolean signLeads() {
        return placesBeforeSign >= 0 && placesBeforeSign < wholePlaces + shift;
    }

    private void add(String key) {
        refuseIf(has("EEEE"), "EEEE must be the last pattern");
        switch (key) {
            case "9", "0" -> addPlace(key.equals("0"));
            case ".", "V" ->
                refuseIf(has(".") || (has("V") && key.equals(".")), "there may be one decimal point, and none with V");
            case "S" -> {
                refuseIf(
                        has("S") || !Collections.disjoint(keys, OTHER_SIGNS),
                        "S must be the only pattern for the sign");
                if (!has(".")) placesBeforeSign = wholePlaces;
            }
            case "MI", "PL", "SG" -> refuseIf(has("S"), "S must be the only pattern for the sign");
            case "PR" ->
                refuseIf(has("S") || has("MI") || has("PL") || has("SG"), "PR must be the only pattern for the sign");
            case "EEEE" ->
                refuseIf(
                        !Collections.disjoint(keys, NOT_WITH_EXPONENT),
                        "EEEE goes only with digits and a decimal point");
            default -> {}
        }
        keys.add(key);
    }

    private void addPlace(boolean zero) {
        refuseIf(has("PR"), "the digits must be ahead of PR");
        if (zero && firstZero < 0 && !has(".")) firstZero = wholePlaces;
        if (has("V") && !zero) shift++;
        else if (has(".")) fractionPlaces++;
        else wholePlaces++;
        if (zero) placesToLastZero = wholePlaces + fractionPlaces;
    }

    private static void refuseIf(boolean wrong, String rule) {
        if (wrong) throw new SengiException(SqlState.SYNTAX_ERROR, "in a template for numbers, " + rule);
    }
}
