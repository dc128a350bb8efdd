package dev.sengi.server.wire;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The socket has ended or failed. It is no {@link java.io.UncheckedIOException}, which the engine would take for its disk's. */
public final class ClientGoneException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ClientGoneException(@Nullable IOException cause) {
        super("the client has gone", cause, true, false);
    }
}
