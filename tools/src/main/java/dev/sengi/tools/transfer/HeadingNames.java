package dev.sengi.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Makes column names from headings, and matches the two however either is spelled. */
final class HeadingNames {
    static final int MAX_NAME_BYTES = 63;

    private static final Pattern PLAIN = Pattern.compile("[a-z0-9_]+");
    private static final Pattern NOT_A_WORD = Pattern.compile("[^\\p{L}\\p{M}\\p{N}]+");

    /** In "orderId" and "HTTPStatus", but not in "IDs". */
    private static final Pattern HUMP =
            Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=[\\p{Lu}\\d])(?=\\p{Lu}\\p{Ll}{2})");

    private HeadingNames() {}

    /** The heading in lower snake case, or a name from its position (from 0) if it has no letter or digit. */
    static String of(String heading, int position) {
        String name = heading;
        if (!PLAIN.matcher(heading).matches()) {
            String words = HUMP.matcher(Normalizer.normalize(heading, Normalizer.Form.NFC))
                    .replaceAll(" ");
            name = NOT_A_WORD
                    .matcher(words.toLowerCase(Locale.ROOT))
                    .replaceAll(" ")
                    .strip()
                    .replace(' ', '_');
        }
        name = name.substring(
                0, name.offsetByCodePoints(0, Math.min(MAX_NAME_BYTES, name.codePointCount(0, name.length()))));
        while (!fits(name)) name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
        return name.isEmpty() ? "column_" + (position + 1) : name;
    }

    static boolean fits(String name) {
        return name.getBytes(UTF_8).length <= MAX_NAME_BYTES;
    }

    /** Where the name is among the others: as it is, or else as the only one with the same letters and digits; or -1. */
    static int find(List<String> names, String name) {
        int exact = names.indexOf(name);
        if (exact >= 0) return exact;
        String wanted = letters(name);
        int found = -1;
        for (int i = 0; i < names.size() && !wanted.isEmpty(); i++) {
            if (!letters(names.get(i)).equals(wanted)) continue;
            if (found >= 0) return -1;
            found = i;
        }
        return found;
    }

    /** What the spellings of one name have in common. */
    static String letters(String name) {
        String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
        return NOT_A_WORD.matcher(composed.toLowerCase(Locale.ROOT)).replaceAll("");
    }
}
