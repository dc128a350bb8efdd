package dev.sengi.bench.part;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.server.SengiServer;
import dev.sengi.server.ServerOptions;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.UUID;

/** Serves a directory in a JVM of its own. It prints its port and its password, and ends with its input. */
public final class PgbenchServer {
    private PgbenchServer() {}

    public static void main(String[] arguments) throws IOException {
        String password = UUID.randomUUID().toString();
        try (Database database = Sengi.open(Path.of(arguments[0]));
                SengiServer server = SengiServer.start(
                        database, ServerOptions.DEFAULTS.port(0).password(password))) {
            System.out.println(server.port() + " " + password);
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }
}
