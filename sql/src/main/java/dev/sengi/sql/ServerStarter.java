package dev.sengi.sql;

import dev.sengi.engine.SharedStore;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** The service through which the JDBC URL's option {@code serve} reaches the module {@code server}. */
public interface ServerStarter {
    /** Starts a server on loopback, and returns what stops it. */
    Runnable start(SharedStore store, int port, @Nullable Path passwordFile);
}
