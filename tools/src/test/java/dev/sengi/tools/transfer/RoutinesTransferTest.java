package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Functions and triggers go through the shell, a dump and a salvage. */
class RoutinesTransferTest extends TransferTest {
    @BeforeEach
    void load() throws IOException {
        Cli.runWithInput(resource("/moving-in/routines.sql"), "sql", db).succeeded();
    }

    @Test
    void loadingADumpFiresNoTriggerAndLeavesThemAllWorking() {
        String dump = Cli.run("dump", db).succeeded();
        Path copy = directory.resolve("copy");
        Cli.runWithInput(dump, "sql", copy).succeeded();
        assertSameAndWorking(copy, dump);
    }

    @Test
    void aSalvageCarriesThemOver() {
        Path copy = directory.resolve("copy");
        assertThat(Cli.run("salvage", db, copy).succeeded()).contains("nothing was lost");
        assertSameAndWorking(copy, Cli.run("dump", db).succeeded());
    }

    private static void assertSameAndWorking(Path copy, String dump) {
        assertThat(Cli.run("dump", copy).succeeded().lines())
                .containsExactlyInAnyOrderElementsOf(dump.lines().toList());
        assertThat(query(
                        copy,
                        "insert into shelves (label) values ('plays') returning code, edits_of('S002'), sum_of(1, 2)"))
                .containsExactly("S003,1,3");
        assertThat(query(copy, "select count(*) from audit.trail")).containsExactly("4");
        assertThat(Cli.run("sql", copy, "-c", "insert into shelves (label) values ('much too long')")
                        .err())
                .contains("23514");
        Cli.run("verify", copy).succeeded();
    }

    @Test
    void copyAndImportFireTriggers() {
        Cli.runWithInput("copy shelves (label) from stdin;\nplays\nsongs\n\\.\n", "sql", db)
                .succeeded();
        importText("shelves", "label\ntales\n").succeeded();
        assertThat(query(db, "select split_part(label, ' ', 1) from audit.trail where seq > 3 order by seq"))
                .containsExactly("plays", "songs", "tales");
    }

    @Test
    void theShellListsThem() {
        assertThat(Cli.runWithInput("\\df\n\\d shelves\n", "sql", db).succeeded())
                .contains(
                        "audit.note",
                        "prefix text DEFAULT 'S'::text",
                        "SETOF short_shelves",
                        "DISABLED",
                        "CREATE TRIGGER noted AFTER INSERT OR DELETE OR UPDATE OF label ON shelves");
    }

    private static List<String> query(Path database, String sql) {
        return Cli.run("sql", database, "--format", "csv", "-c", sql)
                .succeeded()
                .lines()
                .skip(1)
                .toList();
    }
}
