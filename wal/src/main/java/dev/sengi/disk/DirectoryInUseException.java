package dev.sengi.disk;

import java.io.IOException;

/** Someone else holds the directory's lock. */
public final class DirectoryInUseException extends IOException {
    private static final long serialVersionUID = 1L;

    public DirectoryInUseException(String message) {
        super(message);
    }
}
