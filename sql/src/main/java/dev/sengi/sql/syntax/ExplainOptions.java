package dev.sengi.sql.syntax;

import java.util.Set;

/** Reads the options of {@code explain}. */
final class ExplainOptions {
    /** These ask for more or less of what PostgreSQL prints, and a plan here has its own words. */
    private static final Set<String> DETAILS = Words.set("verbose settings buffers wal timing summary");

    private final Tokens in;
    private final QueryParser queries;
    private boolean costs = true;

    ExplainOptions(Tokens in, QueryParser queries) {
        this.in = in;
        this.queries = queries;
    }

    /** Reads them all, and returns whether the statement is to be run. */
    boolean analyzes() {
        if (!in.at("(") || in.at("(", "(") || queries.atQuery(1)) {
            boolean analyze = acceptAnalyze();
            in.accept("verbose");
            return analyze;
        }
        return in.parenthesizedList(this::option).contains(true);
    }

    /** Whether the estimates are to be shown, once the options have been read. */
    boolean showsCosts() {
        return costs;
    }

    private boolean acceptAnalyze() {
        return in.accept("analyze") || in.accept("analyse");
    }

    private boolean option() {
        if (acceptAnalyze()) return isOn(in);
        if (in.accept("costs")) {
            costs = isOn(in);
        } else if (in.accept("format")) {
            if (!in.accept("text")) throw in.unsupported("a format of EXPLAIN other than text");
        } else {
            if (!in.atAny(DETAILS)) throw in.expected("an option of EXPLAIN");
            in.take();
            isOn(in);
        }
        return false;
    }

    /** Reads the value, if any, of an option in a list. */
    static boolean isOn(Tokens in) {
        if (in.at(",") || in.at(")")) return true;
        return switch (in.take().text()) {
            case "true", "on", "1" -> true;
            case "false", "off", "0" -> false;
            default -> throw in.syntaxError("the option takes true or false");
        };
    }
}
