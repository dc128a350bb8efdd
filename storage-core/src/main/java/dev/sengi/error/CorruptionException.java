package dev.sengi.error;

import org.jspecify.annotations.Nullable;

/** Stored bytes are not what was written (SQLSTATE XX001). The message names the file and the page or log position. */
public final class CorruptionException extends SengiException {
    private static final long serialVersionUID = 1L;

    /** The message says where the damage is and what to do. */
    public CorruptionException(String message, @Nullable Throwable cause) {
        super(SqlState.DATA_CORRUPTED, message, cause);
    }
}
