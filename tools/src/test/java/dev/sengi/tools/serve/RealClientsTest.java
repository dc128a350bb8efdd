package dev.sengi.tools.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sengi.Database;
import dev.sengi.Sengi;
import dev.sengi.server.SengiServer;
import dev.sengi.server.ServerOptions;
import dev.sengi.tools.transfer.Postgres;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** psql, pgbench, pgcli, psycopg and node-postgres, as {@code .ci/run} installs them. */
@EnabledIfSystemProperty(named = "sengi.external", matches = "true")
@Timeout(180)
class RealClientsTest {
    /** Debian's, for which its psycopg and pgcli are installed. */
    private static final String PYTHON = "/usr/bin/python3";

    private static final Path SCRIPTS = Path.of("src/test/resources/clients").toAbsolutePath();
    private static final Path NODE_MODULES = Path.of("target/node/node_modules").toAbsolutePath();

    @TempDir
    Path home;

    @AutoClose
    private final Database database = Sengi.inMemory();

    private final SengiServer server =
            SengiServer.start(database, ServerOptions.DEFAULTS.port(0).password("secret"));
    private final Map<String, String> toSengi = Map.of(
            "PGHOST",
            "127.0.0.1",
            "PGPORT",
            Integer.toString(server.port()),
            "PGUSER",
            "anyone",
            "PGPASSWORD",
            "secret");

    private String run(Map<String, String> target, Object... command) throws Exception {
        ProcessBuilder builder =
                new ProcessBuilder(Stream.of(command).map(Object::toString).toList()).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("PG") || name.startsWith("XDG_"));
        builder.environment().putAll(target);
        builder.environment()
                .putAll(Map.of(
                        "HOME",
                        home.toString(),
                        "LC_ALL",
                        "C.UTF-8",
                        "NODE_PATH",
                        NODE_MODULES.toString(),
                        "PGTZ",
                        "UTC"));
        Process client = builder.start();
        client.getOutputStream().close();
        String output = new String(client.getInputStream().readAllBytes(), UTF_8);
        assertThat(client.waitFor()).as(output).isZero();
        return output;
    }

    /** Without sizes and the owner's name, and the spaces and rules whose widths follow from them. */
    private String described(Map<String, String> target) throws Exception {
        return run(target, "psql", "-X", "-f", SCRIPTS.resolve("described.sql"), "-f", SCRIPTS.resolve("describe.psql"))
                .replaceAll("postgres|sengi", "owner")
                .replaceAll("\\d+ (kB|bytes)", "size")
                .replaceAll("([ -])\\1+", "$1")
                .replaceAll("(?m)^ ", "");
    }

    @Test
    void psqlPrintsWhatItPrintsOnPostgres() throws Exception {
        String ours = described(toSengi);
        assertThat(ours).contains("\"bad\" UNIQUE, btree (a) INVALID");
        assertThat(run(toSengi, "psql", "-XAtl")).startsWith("sengi|sengi|UTF8|");
        try (Postgres postgres = new Postgres()) {
            assumeTrue(
                    postgres.psql("postgres", "show server_version_num").startsWith("15"),
                    "later releases write views in another way");
            assertThat(ours.lines().toList())
                    .containsExactlyElementsOf(
                            described(postgres.environment()).lines().toList());
        }
    }

    @Test
    void pgbenchKeepsItsBooksInEveryMode() throws Exception {
        run(toSengi, "pgbench", "-i", "--foreign-keys");
        for (String mode : List.of("simple", "extended", "prepared")) {
            assertThat(run(
                            toSengi,
                            "pgbench",
                            "-n",
                            "-M",
                            mode,
                            "-c",
                            4,
                            "-t",
                            50,
                            "-b",
                            "tpcb-like",
                            "-b",
                            "select-only"))
                    .contains("processed: 200/200");
        }
        assertThat(run(toSengi, "psql", "-XAtc", """
                select count(*) > 0, sum(delta) = all (select sum(abalance) from pgbench_accounts
                    union all select sum(tbalance) from pgbench_tellers union all select sum(bbalance) from pgbench_branches)
                from pgbench_history""")).isEqualToIgnoringWhitespace("t|t");
    }

    @Test
    void pgcliStartsAndCompletesNames() throws Exception {
        run(
                toSengi,
                "psql",
                "-Xc",
                "create table rutabagas (id int primary key, weight real, parent int references rutabagas)");
        assertThat(run(toSengi, PYTHON, SCRIPTS.resolve("pgcli_app.py"))).isEqualToIgnoringWhitespace("done");
    }

    @Test
    void psycopg() throws Exception {
        assertThat(run(toSengi, PYTHON, SCRIPTS.resolve("psycopg_app.py"))).isEqualToIgnoringWhitespace("done");
    }

    @Test
    void nodePostgres() throws Exception {
        assertThat(run(toSengi, "node", SCRIPTS.resolve("node_app.cjs"))).isEqualToIgnoringWhitespace("done");
    }
}
