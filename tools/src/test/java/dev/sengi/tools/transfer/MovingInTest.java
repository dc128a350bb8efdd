package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** A database goes from PostgreSQL to Sengi and back, by the two programs' dumps. */
@EnabledIfSystemProperty(named = "sengi.external", matches = "true")
class MovingInTest extends TransferTest {
    private static final String COPY_EACH_VIEW = """
        select format('copy (select * from %I.%I) to stdout;', schemaname, viewname)
        from pg_views where schemaname !~ '^(pg_|information_schema)'""";

    @Test
    void whatPgDumpWritesLoadsAndComesBackTheSame() throws IOException {
        try (Postgres postgres = new Postgres()) {
            postgres.psql("postgres", "create database original");
            postgres.psql("original", script("library.sql"));
            postgres.psql("original", script("spellings.sql"));
            postgres.psql("original", script("routines.sql"));
            String views = postgres.psql("original", COPY_EACH_VIEW);
            // PostgreSQL's own dump respells a few expressions, so that is the standard to meet.
            postgres.psql("postgres", "create database reloaded");
            postgres.psql("reloaded", postgres.dump("original"));
            List<String> expected = describe(postgres, "reloaded");

            for (String style : List.of("no-sync", "inserts")) {
                Path moved = directory.resolve(style);
                Cli.runWithInput(postgres.dump("original", "--" + style), "sql", moved)
                        .succeeded();
                Cli.run("verify", moved).succeeded();

                assertThat(Cli.runWithInput(views, "sql", moved, "--format", "csv")
                                .succeeded()
                                .lines())
                        .containsExactlyInAnyOrderElementsOf(
                                postgres.psql("original", views).lines().toList());

                String dump = Cli.run("dump", moved).succeeded();
                postgres.psql("postgres", "drop database if exists returned;\ncreate database returned");
                postgres.psql("returned", dump);
                assertThat(describe(postgres, "returned")).containsExactlyInAnyOrderElementsOf(expected);

                Path again = directory.resolve(style + "-again");
                Cli.runWithInput(dump, "sql", again).succeeded();
                assertThat(Cli.run("dump", again).succeeded().lines())
                        .containsExactlyInAnyOrderElementsOf(dump.lines().toList());
            }
        }
    }

    /** Its definitions, its rows and its sequences' positions, a line for each. */
    private static List<String> describe(Postgres postgres, String database) throws IOException {
        String definitions = postgres.psql(database, script("definitions.sql"));
        return (definitions + postgres.dump(database, "--data-only", "--inserts"))
                .lines()
                .filter(line -> !line.matches("(--|\\\\(un)?restrict|pg_dump:).*"))
                .toList();
    }

    private static String script(String name) throws IOException {
        try (InputStream in = MovingInTest.class.getResourceAsStream("/moving-in/" + name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
