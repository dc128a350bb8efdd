package dev.sengi.server;

import static java.util.Objects.requireNonNull;

import dev.sengi.Database;
import dev.sengi.engine.Dependents;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.auth.ScramVerifier;
import dev.sengi.server.auth.ServerCertificate;
import dev.sengi.server.connection.Listener;
import dev.sengi.server.connection.ListenerSettings;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lets psql and PostgreSQL's drivers into a database that this program has open. Each client is a session like the
 * program's own, and may do everything. Thread-safe.
 *
 * <pre>{@code
 * SengiServer server = SengiServer.start(database, ServerOptions.DEFAULTS.port(5433));
 * }</pre>
 */
public final class SengiServer implements AutoCloseable {
    private static final String PASSWORD_VARIABLE = "SENGI_PASSWORD";
    private static final int RANDOM_PASSWORD_BYTES = 16;

    private final Listener listener;
    private final Dependents dependents;
    private final @Nullable String generatedPassword;

    private SengiServer(Listener listener, Dependents dependents, @Nullable String generatedPassword) {
        this.listener = listener;
        this.dependents = dependents;
        this.generatedPassword = generatedPassword;
    }

    /**
     * Starts to listen. The server closes with the database, and its threads do not keep the JVM alive. A program that
     * uses JDBC gets its {@code Database} from {@code connection.unwrap(Database.class)}.
     *
     * @throws SengiException with 22023 if the options are unsafe or their files unusable, and 55006 if the port is taken
     */
    public static SengiServer start(Database database, ServerOptions options) {
        SharedStore store = SharedStore.of(database);
        String given = givenPassword(options);
        String password = given != null ? given : randomPassword();
        Listener listener = Listener.start(store, settingsOf(options, password));
        try {
            store.dependents().addIfAbsent(listener, () -> listener::close);
        } catch (SengiException closed) {
            listener.close();
            throw closed;
        }
        return new SengiServer(listener, store.dependents(), given == null ? password : null);
    }

    private static ListenerSettings settingsOf(ServerOptions options, String password) {
        InetSocketAddress address = new InetSocketAddress(options.host, options.port);
        ServerOptions.require(!address.isUnresolved(), "There is no host " + options.host + ".");
        Path certificate = options.certificateFile;
        ServerOptions.require(
                certificate != null || address.getAddress().isLoopbackAddress(),
                "Listening at " + options.host
                        + " would let other machines in, so it needs a certificate and its key. Give those, or listen on loopback.");
        return new ListenerSettings(
                address,
                new ScramVerifier(password),
                certificate == null ? null : ServerCertificate.read(certificate, requireNonNull(options.keyFile)),
                !address.getAddress().isLoopbackAddress(),
                options.maxConnections,
                options.maxMessageBytes,
                options.timeToAuthenticate,
                options.writePatience);
    }

    private static @Nullable String givenPassword(ServerOptions options) {
        Path file = options.passwordFile;
        String password = file != null
                ? firstLine(file)
                : options.password != null ? options.password : System.getenv(PASSWORD_VARIABLE);
        ServerOptions.require(
                !"".equals(password),
                "The password is empty. Give one, or leave " + PASSWORD_VARIABLE + " unset to have one made.");
        return password;
    }

    private static String firstLine(Path file) {
        try (BufferedReader lines = Files.newBufferedReader(file)) {
            return Objects.requireNonNullElse(lines.readLine(), "");
        } catch (IOException e) {
            throw new SengiException(
                    SqlState.INVALID_PARAMETER_VALUE, "Cannot read the password from " + file + ": " + e, e);
        }
    }

    private static String randomPassword() {
        byte[] secret = new byte[RANDOM_PASSWORD_BYTES];
        new SecureRandom().nextBytes(secret);
        return HexFormat.of().formatHex(secret);
    }

    /** The address at which it listens. */
    public InetAddress address() {
        return listener.address().getAddress();
    }

    public int port() {
        return listener.address().getPort();
    }

    /** The password that it made, if it was given none. */
    public Optional<String> generatedPassword() {
        return Optional.ofNullable(generatedPassword);
    }

    /** Ends every connection, which rolls back its transaction, and frees the port. The database stays open. */
    @Override
    public void close() {
        listener.close();
        dependents.remove(listener);
    }
}
