package dev.sengi.server.url;

import dev.sengi.Database;
import dev.sengi.engine.SharedStore;
import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.server.SengiServer;
import dev.sengi.server.ServerOptions;
import dev.sengi.sql.ServerStarter;
import java.io.File;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Starts a server for a program that has only a URL, and so no way to ask for the port or the password. Both go to the log. */
public final class UrlServerStarter implements ServerStarter {
    private static final System.Logger LOG = System.getLogger("dev.sengi.server");

    /** For {@link java.util.ServiceLoader}. */
    public UrlServerStarter() {}

    @Override
    public Runnable start(SharedStore store, int port, @Nullable Path passwordFile) {
        ServerOptions options = ServerOptions.DEFAULTS.port(port);
        if (passwordFile != null) options = options.passwordFile(passwordFile);
        try {
            MethodHandles.publicLookup().ensureInitialized(Database.class);
        } catch (IllegalAccessException e) {
            throw new LinkageError("dev.sengi is exported", e);
        }
        // A hold of its own, since the connection that asked may close before the others.
        Database database = (Database) store.asJavaApi();
        try {
            SengiServer server = SengiServer.start(database, options);
            Optional<File> secret = server.generatedPassword().map(UrlServerStarter::writePasswordFile);
            LOG.log(
                    System.Logger.Level.INFO,
                    "Sengi is serving. Connect with: "
                            + secret.map(file -> "PGPASSFILE=" + file + " ").orElse("") + "psql -h "
                            + server.address().getHostAddress() + " -p " + server.port() + " -U sengi");
            return () -> {
                database.close();
                secret.ifPresent(File::delete);
            };
        } catch (RuntimeException | Error e) {
            database.close();
            throw e;
        }
    }

    /** More people read a log than should get in. A temporary file is readable by its owner alone. */
    private static File writePasswordFile(String password) {
        try {
            return Files.writeString(Files.createTempFile("sengi", ".pgpass"), "*:*:*:*:" + password + "\n")
                    .toFile();
        } catch (IOException e) {
            throw new SengiException(
                    SqlState.IO_ERROR,
                    "Cannot write the server's password to a temporary file. Set SENGI_PASSWORD or serve_password_file.",
                    e);
        }
    }
}
