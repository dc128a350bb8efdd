package dev.sengi.archive.format;

import java.io.IOException;

/** The store answered, but an object is missing, damaged or not the one that belongs under its name. */
public final class BadObjectException extends IOException {
    private static final long serialVersionUID = 1L;

    public BadObjectException(String name, String problem) {
        super(name + " " + problem);
    }

    public static BadObjectException missing(String name) {
        return new BadObjectException(name, "is missing");
    }
}
