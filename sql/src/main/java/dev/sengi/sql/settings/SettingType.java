package dev.sengi.sql.settings;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.type.NamedZone;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How a setting's values are read and shown, which is as PostgreSQL does. */
interface SettingType {
    SettingType TEXT = (name, text) -> text;

    /** Fails with 22023, naming the setting. */
    Object parse(String name, String text);

    default String show(Object value) {
        return value.toString();
    }

    /** Its word in {@code pg_settings}. */
    default String kind() {
        return "string";
    }

    static SengiException invalid(String name, String text, String wanted) {
        return new SengiException(
                SqlState.INVALID_PARAMETER_VALUE,
                "invalid value for " + name + ": \"" + text + "\"; it takes " + wanted);
    }

    /** A {@link Boolean}. */
    record Switch() implements SettingType {
        static @Nullable Boolean read(String text) {
            String word = text.toLowerCase(Locale.ROOT);
            if (word.isEmpty()) return null;
            if (word.equals("on") || word.equals("1") || "true".startsWith(word) || "yes".startsWith(word)) return true;
            boolean off = word.equals("of") || word.equals("off") || word.equals("0");
            return (off || "false".startsWith(word) || "no".startsWith(word)) ? false : null;
        }

        @Override
        public Object parse(String name, String text) {
            Boolean value = read(text);
            if (value == null) throw invalid(name, text, "on or off");
            return value;
        }

        @Override
        public String show(Object value) {
            return (Boolean) value ? "on" : "off";
        }

        @Override
        public String kind() {
            return "bool";
        }
    }

    /** One of some words. If {@code on} is among them, the other words for on and off are taken too. */
    record Choice(List<String> words) implements SettingType {
        static Choice of(String... words) {
            return new Choice(List.of(words));
        }

        @Override
        public Object parse(String name, String text) {
            String word = text.toLowerCase(Locale.ROOT);
            if (words.contains(word)) return word;
            Boolean truth = (words.contains("on") && word.matches("true|false|yes|no|1|0")) ? Switch.read(word) : null;
            if (truth == null) throw invalid(name, text, "one of " + words);
            return truth ? "on" : "off";
        }

        @Override
        public String kind() {
            return "enum";
        }
    }

    /** A {@link NamedZone}. */
    record Zone() implements SettingType {
        @Override
        public Object parse(String name, String text) {
            return NamedZone.parse(text);
        }

        @Override
        public String show(Object value) {
            return ((NamedZone) value).name();
        }
    }

    /** Text of which Sengi has only one value, in any of the spellings that the pattern matches. */
    record Only(String value, String spellings) implements SettingType {
        @Override
        public Object parse(String name, String text) {
            if (text.matches("(?i)" + spellings)) return value;
            throw new SengiException(
                    SqlState.FEATURE_NOT_SUPPORTED,
                    name + " = \"" + text + "\" is not supported; here it is always \"" + value + "\"");
        }
    }
}
