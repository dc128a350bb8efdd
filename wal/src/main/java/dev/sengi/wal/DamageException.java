package dev.sengi.wal;

/** Stored bytes are not what was written. The message says where, and what to do. */
public final class DamageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public DamageException(String message) {
        super(message);
    }
}
