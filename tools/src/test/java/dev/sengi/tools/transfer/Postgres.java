package dev.sengi.tools.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;

/** A PostgreSQL of a test's own: in a temporary directory, on loopback, behind a password that nobody else knows. */
public final class Postgres implements AutoCloseable {
    private static final Path DEBIAN_VERSIONS = Path.of("/usr/lib/postgresql");
    private static final String LOOPBACK = "127.0.0.1";

    /** The server refuses to run as root. */
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private static final String SERVER_USER = "nobody";

    private final Path home = Files.createTempDirectory("sengi-postgres");
    private final String data = home.resolve("data").toString();
    private final String password = UUID.randomUUID().toString();
    private final int port;

    public Postgres() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            port = free.getLocalPort();
        }
        if (ROOT)
            Files.setOwner(
                    home, home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(SERVER_USER));
        Path passwordFile = Files.writeString(home.resolve("password"), password);
        String settings =
                "-p " + port + " -c listen_addresses=" + LOOPBACK + " -c unix_socket_directories= -c fsync=off";
        try {
            server(
                    "initdb",
                    "-D",
                    data,
                    "-U",
                    "postgres",
                    "-E",
                    "UTF8",
                    "--locale=C.UTF-8",
                    "--no-sync",
                    "-A",
                    "scram-sha-256",
                    "--pwfile",
                    passwordFile.toString());
            server("pg_ctl", "-D", data, "-l", home.resolve("log").toString(), "-o", settings, "-w", "start");
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    /** Runs a script, which must not fail, and returns what its queries print. */
    public String psql(String database, String script) throws IOException {
        Path file = Files.writeString(home.resolve("script.sql"), script);
        return run(List.of(
                program("psql"),
                "-XqAt",
                "-v",
                "ON_ERROR_STOP=1",
                "-h",
                LOOPBACK,
                "-p",
                Integer.toString(port),
                "-U",
                "postgres",
                "-d",
                database,
                "-f",
                file.toString()));
    }

    /** The variables by which libpq finds it. */
    public Map<String, String> environment() {
        return Map.of(
                "PGHOST", LOOPBACK, "PGPORT", Integer.toString(port), "PGUSER", "postgres", "PGPASSWORD", password);
    }

    /** What {@code pg_dump} writes. */
    String dump(String database, String... options) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(program("pg_dump"), "-h", LOOPBACK, "-p", Integer.toString(port), "-U", "postgres"));
        command.addAll(List.of(options));
        command.add(database);
        return run(command);
    }

    public Connection connect() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://" + LOOPBACK + ":" + port + "/postgres", "postgres", password);
    }

    private void server(String name, String... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(ROOT ? List.of("/usr/sbin/runuser", "-u", SERVER_USER, "--") : List.of());
        command.add(program(name));
        command.addAll(List.of(arguments));
        run(command);
    }

    /** Debian keeps the server's programs off the PATH. */
    private static String program(String name) throws IOException {
        if (!Files.isDirectory(DEBIAN_VERSIONS)) return name;
        try (Stream<Path> versions = Files.list(DEBIAN_VERSIONS)) {
            return versions.map(version -> version.resolve("bin"))
                    .filter(bin -> Files.exists(bin.resolve("initdb")))
                    .max(Comparator.naturalOrder())
                    .map(bin -> bin.resolve(name).toString())
                    .orElse(name);
        }
    }

    private String run(List<String> command) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(variable -> variable.startsWith("PG"));
        builder.environment().put("PGPASSWORD", password);
        Process process = builder.start();
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) throw new IOException(command + " failed: " + output);
        return output;
    }

    @Override
    public void close() throws IOException {
        if (Files.exists(Path.of(data, "postmaster.pid")))
            server("pg_ctl", "-D", data, "-m", "immediate", "-w", "stop");
        try (Stream<Path> files = Files.walk(home)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) Files.delete(file);
        }
    }
}
