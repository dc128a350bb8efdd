package dev.sengi.tools.serve;

import dev.sengi.Database;
import dev.sengi.Options;
import dev.sengi.Sengi;
import dev.sengi.server.SengiServer;
import dev.sengi.server.ServerOptions;
import dev.sengi.tools.archive.ArchiveFlags;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.Text;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.cli.WrongCalls;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi serve}. */
@Command(
        name = "serve",
        description = {
            "Let psql and PostgreSQL's drivers in, until SIGTERM or Ctrl-C.",
            "The password comes from --password-file or SENGI_PASSWORD. With neither, one is made and printed."
        },
        footer = "%nExample:%n  sengi serve shop.db --port 5433")
public final class ServeCommand implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database, which is created if it is missing.")
    Path directory = Path.of("");

    @Option(names = "--port", paramLabel = "N", description = "5432 by default; 0 for any that is free.")
    int port = 5432;

    @Option(
            names = "--host",
            paramLabel = "H",
            description = "Where to listen; 127.0.0.1 by default. Off loopback it needs --cert and --key.")
    String host = "127.0.0.1";

    @Option(names = "--password-file", paramLabel = "FILE", description = "A file whose first line is the password.")
    @Nullable
    Path passwordFile;

    @Option(names = "--cert", paramLabel = "FILE", description = "Offer TLS, with this PEM certificate.")
    @Nullable
    Path certificate;

    @Option(names = "--key", paramLabel = "FILE", description = "The certificate's key, as unencrypted PKCS #8 in PEM.")
    @Nullable
    Path key;

    @Option(names = "--max-connections", paramLabel = "N", description = "100 by default.")
    int maxConnections = 100;

    @Option(names = "--read-only", description = "Refuse writes, and change no file.")
    boolean readOnly;

    @Mixin
    ArchiveFlags archive = new ArchiveFlags();

    @Override
    public int run(Console console) {
        ServerOptions options = WrongCalls.blame(this::options);
        if (Files.exists(directory) && !Files.isDirectory(directory))
            throw new UsageException(directory + " is a file, but a database is a directory.");
        Options opening = archive.addTo(readOnly ? Options.DEFAULTS.readOnly() : Options.DEFAULTS);
        try (StopSignal stop = new StopSignal(console)) {
            try (Database database = WrongCalls.blame(() -> Sengi.open(directory, opening));
                    SengiServer server = WrongCalls.blame(() -> SengiServer.start(database, options))) {
                announce(server, console);
                stop.await();
            }
            stop.noteCleanEnd();
        }
        return ExitStatus.DONE;
    }

    private ServerOptions options() {
        ServerOptions options = ServerOptions.DEFAULTS.host(host).port(port).maxConnections(maxConnections);
        if ((certificate == null) != (key == null)) throw new UsageException("--cert and --key go together.");
        if (certificate != null && key != null) options = options.certificate(certificate, key);
        // Before a database is made for nothing.
        InetAddress address = new InetSocketAddress(host, port).getAddress();
        if (certificate == null && address != null && !address.isLoopbackAddress())
            throw new UsageException(
                    "Listening at " + host
                            + " would let other machines in, so it needs a certificate. Give --cert and --key, or leave out --host.");
        return passwordFile == null ? options : options.passwordFile(passwordFile);
    }

    private void announce(SengiServer server, Console console) {
        InetAddress address =
                server.address().isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : server.address();
        console.out()
                .println("Serving " + Text.printable(directory.toString()) + " at port " + server.port() + " of "
                        + Text.printable(host) + ". Connect with:");
        console.out()
                .println("  "
                        + server.generatedPassword()
                                .map(made -> "PGPASSWORD=" + made + " ")
                                .orElse("") + "psql -h " + address.getHostAddress() + " -p " + server.port()
                        + " -U sengi");
        console.flush();
    }
}
