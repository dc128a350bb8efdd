package dev.sengi.archive.ship;

import java.io.IOException;

/** The archive has answered, and this database may not write to it. */
final class Refusal extends IOException {
    private static final long serialVersionUID = 1L;

    /** Whether another directory has taken this one's place, so that its own commits would be a second history. */
    final boolean fences;

    private Refusal(String message, boolean fences) {
        super(message);
        this.fences = fences;
    }

    static Refusal unsuitable(String reason) {
        return new Refusal(reason, false);
    }

    static Refusal fenced(String reason) {
        return new Refusal(reason, true);
    }
}
