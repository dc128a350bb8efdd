package dev.sengi.server.connection;

import dev.sengi.server.auth.ScramVerifier;
import dev.sengi.server.auth.ServerCertificate;
import java.net.InetSocketAddress;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a server listens, checked and loaded.
 *
 * @param writePatience how long a client that takes nothing may keep another session waiting
 */
public record ListenerSettings(
        InetSocketAddress address,
        ScramVerifier password,
        @Nullable ServerCertificate certificate,
        boolean requiresTls,
        int maxConnections,
        int maxMessageBytes,
        Duration timeToAuthenticate,
        Duration writePatience) {}
