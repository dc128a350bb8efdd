package dev.sengi.server;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.wire.MessageReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a {@link SengiServer} listens. Immutable: each method returns a changed copy. Start from {@link #DEFAULTS}. */
public final class ServerOptions {
    /** Port 5432 of loopback, for 100 connections, with the password in {@code SENGI_PASSWORD} or else a random one. */
    public static final ServerOptions DEFAULTS = new ServerOptions();

    private static final int LAST_PORT = 65_535;
    private static final int LEAST_MESSAGE_BYTES = 1024;

    String host = "127.0.0.1";
    int port = 5432;

    @Nullable
    String password;

    @Nullable
    Path passwordFile;

    @Nullable
    Path certificateFile;

    @Nullable
    Path keyFile;

    int maxConnections = 100;
    /** A message is held whole, and again as text. */
    int maxMessageBytes =
            (int) Math.min(MessageReader.MAX_LENGTH, Runtime.getRuntime().maxMemory() / 8);

    Duration timeToAuthenticate = Duration.ofSeconds(10);
    Duration writePatience = Duration.ofSeconds(5);

    private ServerOptions() {}

    private ServerOptions with(Consumer<ServerOptions> change) {
        ServerOptions copy = new ServerOptions();
        copy.host = host;
        copy.port = port;
        copy.password = password;
        copy.passwordFile = passwordFile;
        copy.certificateFile = certificateFile;
        copy.keyFile = keyFile;
        copy.maxConnections = maxConnections;
        copy.maxMessageBytes = maxMessageBytes;
        copy.timeToAuthenticate = timeToAuthenticate;
        copy.writePatience = writePatience;
        change.accept(copy);
        return copy;
    }

    /** The name or address to listen at. Any but loopback needs a {@link #certificate}, and then takes only TLS. */
    public ServerOptions host(String name) {
        return with(copy -> copy.host = requireNonNull(name));
    }

    /** With 0 the system picks a free port, which {@link SengiServer#port} tells. */
    public ServerOptions port(int number) {
        require(
                number >= 0 && number <= LAST_PORT,
                "The port must be from 0 to " + LAST_PORT + ", not " + number + ".");
        return with(copy -> copy.port = number);
    }

    /** The one password, for every user name. */
    public ServerOptions password(String secret) {
        return with(copy -> {
            copy.password = requireNonNull(secret);
            copy.passwordFile = null;
        });
    }

    /** A file whose first line is the password. It is read when the server starts. */
    public ServerOptions passwordFile(Path file) {
        return with(copy -> {
            copy.passwordFile = requireNonNull(file);
            copy.password = null;
        });
    }

    /** Offers TLS. Both files are PEM: the certificate with any intermediates after it, and its unencrypted PKCS #8 key. */
    public ServerOptions certificate(Path certificate, Path key) {
        return with(copy -> {
            copy.certificateFile = requireNonNull(certificate);
            copy.keyFile = requireNonNull(key);
        });
    }

    /** How many clients may be in at once. Each takes a thread. */
    public ServerOptions maxConnections(int count) {
        require(count > 0, "The limit of connections must be at least 1, not " + count + ".");
        return with(copy -> copy.maxConnections = count);
    }

    /** The longest query, or set of parameters. By default an eighth of the heap, up to 1 GB. */
    public ServerOptions maxMessageBytes(int bytes) {
        require(
                bytes >= LEAST_MESSAGE_BYTES && bytes <= MessageReader.MAX_LENGTH,
                "The limit of a message must be from 1 KB to 1 GB.");
        return with(copy -> copy.maxMessageBytes = bytes);
    }

    /** How long a client has to give the password; by default 10 seconds. */
    public ServerOptions timeToAuthenticate(Duration time) {
        requireTime(time);
        return with(copy -> copy.timeToAuthenticate = time);
    }

    /** How long a client may leave its result unread, if another session waits for one of its locks; by default 5 seconds. */
    public ServerOptions writePatience(Duration time) {
        requireTime(time);
        return with(copy -> copy.writePatience = time);
    }

    private static void requireTime(Duration time) {
        require(
                time.compareTo(Duration.ZERO) > 0 && time.toDays() < 1,
                "The time must be more than nothing and less than a day.");
    }

    static void require(boolean holds, String otherwise) {
        if (!holds) throw new SengiException(SqlState.INVALID_PARAMETER_VALUE, otherwise);
    }
}
