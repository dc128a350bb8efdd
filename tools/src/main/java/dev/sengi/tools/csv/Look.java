package dev.sengi.tools.csv;

import java.util.regex.Pattern;

/** What a cell appears to hold. Only words are likely to name a column. */
enum Look {
    NUMBER("[-+]?\\d[\\d., ]*"),
    DATE("[-+]?\\d[-+\\d.,/: TZ]*"),
    EMAIL("[^@\\s]++@[^@\\s.]++\\.\\S+"),
    URL("(?i)[a-z]++://\\S+"),
    UUID("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}"),
    WORDS("(?s).*");

    @SuppressWarnings("ImmutableEnumChecker") // A pattern never changes.
    private final Pattern pattern;

    Look(String pattern) {
        this.pattern = Pattern.compile(pattern);
    }

    static Look of(String text) {
        for (Look look : values()) {
            if (look.pattern.matcher(text).matches()) return look;
        }
        return WORDS;
    }
}
