package dev.sengi.expression.regex;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;

/** A compiled regular expression. Immutable. */
public final class Regex {
    final RegexNode root;
    final Automaton forward;
    final Automaton backward;
    final boolean ignoreCase;
    private final String source;
    private final String flags;
    private final int groups;

    /** Compiles it, or fails with 2201B. The flag {@code g} is left to the caller. */
    public Regex(String source, String flags) {
        this.source = source;
        this.flags = flags;
        RegexOptions options = new RegexOptions();
        for (int i = 0; i < flags.length(); i++) {
            char flag = flags.charAt(i);
            if (flag != 'g' && !options.set(flag))
                throw new SengiException(
                        SqlState.INVALID_PARAMETER_VALUE, "invalid regular expression option: \"" + flag + '"');
        }
        if (source.length() > Automaton.MAX_STATES) throw tooComplex();
        RegexParser parser = new RegexParser(source, options);
        root = parser.parse();
        groups = parser.groups();
        ignoreCase = options.ignoreCase;
        forward = new Automaton(root, false);
        backward = new Automaton(root, true);
    }

    public boolean isCompiledFrom(String otherSource, String otherFlags) {
        return source.equals(otherSource) && flags.equals(otherFlags);
    }

    int groups() {
        return groups;
    }

    public boolean occursIn(String text, Runnable checkCancelled) {
        if (root.hasBackReference) return matcher(text, 0, checkCancelled).find();
        return new Sweep(this, text, checkCancelled).occurs(root);
    }

    /** Finds the matches that start at that index or after it. */
    public RegexMatcher matcher(String text, int from, Runnable checkCancelled) {
        return new RegexMatcher(this, text, from, checkCancelled);
    }

    static SengiException invalid(String why) {
        return new SengiException(SqlState.INVALID_REGULAR_EXPRESSION, "invalid regular expression: " + why);
    }

    static SengiException tooComplex() {
        return invalid("regular expression is too complex; use fewer groups, less nesting or smaller counts");
    }
}
