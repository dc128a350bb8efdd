package dev.sengi.tools.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class SqlCommandTest {
    @TempDir
    Path temp;

    private Path database() {
        return temp.resolve("db");
    }

    private Cli.Result pipe(String script, Object... options) {
        return Cli.runWithInput(
                script,
                Stream.concat(Stream.of("sql", database()), Stream.of(options)).toArray());
    }

    @Test
    void aTableIsAlignedAndSafeForATerminal() {
        assertThat(pipe("""
                create table t (n numeric, s text); insert into t
                    values (0.00000010, E'a;\\n\\x1b[2J'), (null, 'b');
                select * from t -- no semicolon""").succeeded()).isEqualToNormalizingNewlines("""
                CREATE TABLE
                INSERT 0 2
                         n  s
                0.00000010  a;\\n\\x1b[2J
                            b
                (2 rows)
                """);
    }

    @Test
    void csvAndJsonHoldOnlyRowsAndTellNullFromEmpty() {
        String script = "create table if not exists t (n int); "
                + "select null a, '' b, 'x,\"y' c, true d, 1e100::float8 e, 'NaN'::real e;";
        assertThat(pipe(script, "--format", "csv").succeeded())
                .isEqualTo("a,b,c,d,e,e\n,\"\",\"x,\"\"y\",t,1e+100,NaN\n");
        assertThat(pipe(script, "--format", "json").succeeded().strip())
                .isEqualTo("[{\"a\":null,\"b\":\"\",\"c\":\"x,\\\"y\",\"d\":true,\"e\":1e+100,\"e_2\":\"NaN\"}]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"insert into t values (1)", "selec 1", "select * from nobody", "\\nothing", "\\d nobody"})
    void aScriptStopsAtItsFirstError(String wrong) {
        String script = "create table t (n int unique);\n/* two\nlines */ insert into t values (1);\n\n" + wrong
                + ";\ninsert into t values (2);";
        assertThat(pipe(script).failed(1)).startsWith("standard input, statement at line 5: ERROR ");
        assertThat(pipe("select n from t", "--format=csv").succeeded()).isEqualTo("n\n1\n");
    }

    @Test
    void anOpenTransactionIsRolledBackWithAWarning() {
        Cli.Result run = pipe("", "-c", "create table t (n int)", "-c", "begin; insert into t values (1)");
        assertThat(run.err()).contains("rolled back");
        assertThat(pipe("select n from t;\n\\q\nselect 1 / 0;", "--format=csv").succeeded())
                .isEqualTo("n\n");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, \\r\\n", "UTF-8, \\r", "UTF-16LE, \\r\\n", "UTF-16BE, \\n"})
    void aScriptMayHaveAByteOrderMarkAndAnyLineEnding(String charset, String ending) throws IOException {
        String script = "\uFEFF\\echo hi\n-- note\nselect 'é\n\\q' = E'é\\n\\\\q' as same;\n"
                .replace("\n", ending.translateEscapes());
        Path file = Files.write(temp.resolve("script.sql"), script.getBytes(Charset.forName(charset)));
        assertThat(pipe("", "-f", file, "--format=csv").succeeded()).isEqualToNormalizingNewlines("hi\nsame\nt\n");
    }

    @Test
    void aCarriageReturnInAStringOfAUnixScriptIsKept() {
        assertThat(pipe("select\nlength('a\r\nb\r') as n", "--format=csv").succeeded())
                .isEqualTo("n\n5\n");
    }

    @Test
    void anotherEncodingMustBeNamed() {
        byte[] script = "select 1;\nselect 'é' as e;".getBytes(StandardCharsets.ISO_8859_1);
        assertThat(Cli.runWithInput(script, "sql", database()).failed(1))
                .containsIgnoringCase("line 2")
                .contains("--encoding");
        assertThat(Cli.runWithInput(script, "sql", database(), "--encoding", "latin1")
                        .succeeded())
                .contains("é");
    }

    @Test
    void aMissingScriptCreatesNoDatabase() {
        assertThat(pipe("", "-f", temp.resolve("missing.sql")).failed(2)).contains("missing.sql");
        assertThat(database()).doesNotExist();
    }

    @Test
    void aLongStatementMayHaveASemicolonOnEveryLine() {
        String script = "create table t (s text);\ninsert into t values\n" + "('a;b'),\n".repeat(30_000)
                + "('');\nselect 1 / 0;";
        Cli.Result run = pipe(script);
        assertThat(run.out()).contains("INSERT 0 30001");
        assertThat(run.failed(1)).contains("line 30004");
    }

    @Test
    void anExpectedFailureMustHappen() {
        assertThat(pipe("\\expect 22012\nselect 1 / 0;\n\\timing\nselect 1;").succeeded())
                .contains("Refused, as expected: division by zero")
                .containsPattern("Time: \\d+\\.\\d{3} ms");
        assertThat(pipe("\\expect 22012\nselect 1;").failed(1)).contains("succeeded");
        assertThat(pipe("\\expect 23505\nselect 1 / 0;").failed(1)).contains("22012");
    }

    @Test
    void describeShowsKeysAndWhichIndexIsInvalid() {
        pipe("""
                create table "Odd One" (id serial primary key, up int references "Odd One" on delete cascade,
                    n int not null default 7 check (n > 0), s text, unique (s) deferrable);
                insert into "Odd One" (s) values ('a'), ('A');
                \\expect 23505
                create unique index concurrently blind on "Odd One" (lower(s) desc) where n > 1;""").succeeded();
        assertThat(pipe("\\d").succeeded()).containsPattern("Odd One +4 +3 +blind");
        assertThat(pipe("\\d BLIND").succeeded())
                .isEqualTo(pipe("\\d \"Odd One\"").succeeded())
                .containsPattern("blind +INVALID")
                .containsIgnoringCase("default 7")
                .containsIgnoringCase("lower(s)")
                .containsIgnoringCase("where (n > 1)")
                .containsIgnoringCase("on delete cascade")
                .containsIgnoringCase("unique (s) deferrable");
    }

    @Test
    void theTourFitsAScreenAndCanBeRunTwice() {
        Cli.Result first = pipe("", "-f", "../examples/tour.sql");
        assertThat(first.succeeded())
                .contains("(ash@example.com) already exists", "Key (handle)=(ash) is duplicated")
                .containsPattern("1 +jam\\s+2 +tea")
                .containsPattern("one_handle_is_valid\\s+t\\s");
        assertThat(first.out().lines()).hasSizeLessThan(40);
        assertThat(pipe("", "-f", "../examples/tour.sql")).isEqualTo(first);
    }

    @Test
    void aPastedNoBreakSpaceIsNamed(@TempDir Path database) {
        assertThat(Cli.runWithInput("select\u00A01", "sql", database).failed(1)).contains("U+00A0");
    }
}
