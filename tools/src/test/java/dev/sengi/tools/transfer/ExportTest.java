package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExportTest extends TransferTest {
    @Test
    void everyTypeSurvivesARoundTrip() throws IOException {
        sql(db, resource("shop.sql"));
        String csv = export("samples");
        assertThat(csv)
                .startsWith("flag,tiny,whole,big,single,wide,exact,words,short,bytes,token,day,moment,instant\ntrue,");
        String before = Cli.run("dump", db).succeeded();
        sql(db, "truncate samples");
        assertThat(importText("samples", csv, "--keep-blank-rows").err()).isEmpty();
        assertThat(Cli.run("dump", db).succeeded()).isEqualTo(before);
    }

    @ParameterizedTest(name = "seed {0}")
    @ValueSource(ints = {1, 2, 3})
    void anyTextSurvivesARoundTrip(int seed) {
        Random random = new Random(seed);
        List<String> pieces =
                List.of("", " ", ",", ";", "\t", "|", "\"", "\n", "\r", "#", "a", "1", "é", "\032", "sep=");
        List<String> columns = List.of("a", "b", "c").subList(0, seed);
        StringBuilder script = new StringBuilder("create table t (" + String.join(" text, ", columns) + " text);");
        for (int row = 0; row < 300; row++) {
            StringJoiner values = new StringJoiner(",", "insert into t values (", ");");
            for (int column = 0; column < seed; column++) {
                String text = random.ints(random.nextInt(4), 0, pieces.size())
                        .mapToObj(pieces::get)
                        .collect(Collectors.joining());
                values.add(random.nextInt(5) == 0 ? "null" : "'" + text + "'");
            }
            script.append(values);
        }
        sql(db, script.toString());
        Cli.Result exported = Cli.run("export", db, "t");
        assertThat(exported.err()).contains("nothing but nulls", "--keep-blank-rows");
        Path copy = directory.resolve("copy");
        Cli.runWithInput(exported.succeeded(), "import", copy, "t", "--keep-blank-rows")
                .succeeded();
        assertThat(Cli.run("dump", copy).succeeded())
                .isEqualTo(Cli.run("dump", db).succeeded());
    }

    @Test
    void aSpreadsheetGetsNoFormula() {
        sql(
                db,
                "create table t (\"=x\" text, n int);"
                        + "insert into t values ('=1+1', -5), (' @a', 0), ('-2', 1), ('a;=b', 2), ('a-b', null)");
        assertThat(Cli.run("export", db, "t", "--spreadsheet").succeeded())
                .isEqualTo("\uFEFF'=x,n\n'=1+1,-5\n' @a,0\n'-2,1\n\"a;=b\",2\na-b,\n");
    }

    @Test
    void controlsReachAFileButNotATerminal() {
        sql(db, "create table t (a text, b text); insert into t values ('\033[2J', 'x')");
        assertThat(Cli.run("export", db, "t", "--separator", "tab").succeeded()).isEqualTo("a\tb\n\"\033[2J\"\tx\n");
        assertThat(Cli.runOnTerminal("export", db, "t").succeeded()).isEqualTo("a,b\n\\x1b[2J,x\n");
    }

    @Test
    void readingChangesNoByte() throws IOException {
        sql(db, "create table t (a serial); insert into t default values; create table u (b int)");
        Map<String, Long> before = contents(db);
        export("t");
        Cli.run("dump", db).succeeded();
        assertThat(Cli.run("export", db, "v").failed(2)).isEqualTo("There is no table \"v\". Choose from: t, u.");
        assertThat(contents(db)).isEqualTo(before);
    }

    @Test
    void readingCreatesNoDatabase() throws IOException {
        assertThat(Cli.run("export", db, "t").failed(2)).isEqualTo("There is no database " + db + ".");
        assertThat(Cli.run("dump", directory).failed(2)).contains(directory.toString());
        assertThat(contents(directory)).isEmpty();
    }
}
