package dev.sengi.archive.format;

import java.io.IOException;

/** The store answered, but an object is missing, damaged or not the one that belongs under its name. */
public final class BadObjectException extends IOException {
    private static final long serialVersionUID = 1L;

    private static final String MISSING = "is missing";

    private final boolean missing;

    public BadObjectException(String name, String problem) {
        super(name + " " + problem);
        this.missing = problem.equals(MISSING);
    }

    public boolean isMissing() {
        return missing;
    }

    public static BadObjectException missing(String name) {
        return new BadObjectException(name, MISSING);
    }
}
