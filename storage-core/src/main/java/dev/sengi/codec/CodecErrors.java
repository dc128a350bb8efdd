package dev.sengi.codec;

import dev.sengi.error.CorruptionException;

/** The two ways in which a codec fails, kept out of line so that the hot methods stay small. */
public final class CodecErrors {
    private CodecErrors() {}

    public static CorruptionException malformed(String what) {
        return new CorruptionException(
                "Stored bytes are malformed: " + what + ". Run `sengi verify` to see what is damaged.", null);
    }

    public static IllegalArgumentException notStorable(Object value) {
        return new IllegalArgumentException("A " + value.getClass().getName() + " cannot be stored in this form.");
    }
}
