package dev.sengi.tools.shell;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class CopyTest {
    private static final String TABLE = "create table t (n int primary key, s text, d text default 'd');\n";

    @TempDir
    Path temp;

    private Cli.Result run(String input, Object... options) {
        Stream<Object> fixed = Stream.of("sql", temp.resolve("db"), "--format", "csv");
        return Cli.runWithInput(input, Stream.concat(fixed, Stream.of(options)).toArray());
    }

    @Test
    void textIsReadAndWrittenWithItsEscapes() {
        String script = TABLE + """
                copy t (n, s)
                    from stdin;
                1\ta\\tb\\\\N\\n\\303\\251\\x41\\q;
                2\t\\N
                3\t
                4\t\\\\N
                \\.
                copy t to stdout;""";
        assertThat(run(script).succeeded()).isEqualTo("1\ta\\tb\\\\N\\néAq;\td\n2\t\\N\td\n3\t\td\n4\t\\\\N\td\n");
    }

    @Test
    void csvTellsNullFromEmptyAndKeepsAQuotedMarker() {
        String script = TABLE + """
                copy t from stdin (format csv, header match, force_null (d)) where n < 4;
                n,s,d
                1,"",""
                2,,"a ""b"", c"
                3,"x
                \\.
                y",p"q"r
                4,left,out
                \\.
                copy (select * from t order by n) to stdout with csv header force quote n;
                copy t (d) to stdout (format csv, escape '!', null 'none');""";
        assertThat(run(script).succeeded()).isEqualTo("""
                n,s,d
                "1","",
                "2",,"a ""b"", c"
                "3","x
                \\.
                y",pqr
                none
                "a !"b!", c"
                pqr
                """);
    }

    @Test
    void fieldsLargerThanTheHeapAreLoaded() throws IOException {
        String piece = "😀\\303\\251\\n\\\\" + "x".repeat(1000);
        Path script = Files.writeString(
                temp.resolve("script.sql"),
                "create table big (b bytea, s text, v varchar);\ncopy big from stdin;\n\\\\x" + "ab".repeat(25 << 20)
                        + "\t"
                        + piece.repeat(25_000) + "\t" + piece.repeat(300) + "\n\\.\ncopy big (s) from stdin csv;\n\""
                        + "a\"\",\n".repeat(100_000) + "\"\n\\.\n");
        Process process = Cli.process(List.of("-Xmx24m"), "sql", temp.resolve("db"), "-f", script)
                .start();
        assertThat(process.getErrorStream()).hasContent("");
        String text = "E'😀é\\n\\\\' || repeat('x', 1000)";
        assertThat(run("copy (select length(b), s = repeat(" + text + ", 25000), v = repeat(" + text
                                + ", 300), s = repeat(E'a\",\\n', 100000) from big) to stdout")
                        .succeeded())
                .isEqualTo("26214400\tt\tt\tf\n\\N\tf\t\\N\tt\n");
    }

    @Test
    void aCommandCopiesFromStandardInput() {
        run("1;\"a\r\nb\";\r\n2;c;d", "-c", TABLE, "-c", "copy t from stdin csv delimiter ';' force not null d")
                .succeeded();
        assertThat(run("copy (delete from t returning *) to stdout; select count(*) from t")
                        .succeeded())
                .isEqualTo("1\ta\\r\\nb\t\n2\tc\td\ncount\n0\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            x,a,b      | 22P02 | line 2, column n)
            2,a        | 22P04 | missing data for column "d"
            2,a,b,c    | 22P04 | extra data
            1,a,b      | 23505 | (COPY t, line 2)
            2,\\000,b  | 22021 | column s)
            2,\\351,b  | 22021 | (COPY t, line 2)
            2,a\\.b,c  | 22P04 | marker corrupt
            """)
    void aBadRowNamesItsLineAndNothingIsKept(String row, String state, String detail) {
        String script = TABLE + "copy t from stdin (delimiter ',');\n1,a,b\n" + row + "\n3,a,b\n\\.\n";
        assertThat(run(script).failed(1)).contains("statement at line 2, data at line 4", state, detail);
        assertThat(run("copy t to stdout").succeeded()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            t from '/no/such/file'             | 0A000
            t to program 'true'                | 0A000
            t to stdout (format binary)        | 0A000
            t to stdout (quote 'x')            | 0A000
            t to stdout (delimiter 'a')        | 22023
            t to stdout (header, header)       | 42601
            t (n, n) to stdout                 | 42701
            t (n) to stdout csv force quote s  | 42P10
            (delete from t) to stdout          | 0A000
            """)
    void wrongOptionsAreRefused(String rest, String state) {
        assertThat(run(TABLE + "copy " + rest).failed(1)).contains("ERROR " + state);
    }

    @Test
    void linesAreCountedAcrossDataEvenIfItFailedAsExpected() {
        String script = TABLE + "\\expect 22P02\ncopy t from stdin;\nx\ta\tb\n1\ta\tb\n\\.\nnonsense;";
        assertThat(run(script).failed(1)).contains("statement at line 7:");
    }

    @Test
    void dataWithoutItsMarkerIsLoadedWithAWarning() {
        assertThat(run(TABLE + "copy t from stdin;\n1\ta\tb\n").err()).contains("may be cut short");
        assertThat(run("copy t to stdout").succeeded()).isEqualTo("1\ta\tb\n");
    }

    @Test
    void noticesGoToStandardError() {
        Cli.Result result = run("drop table if exists t; set client_min_messages = warning; drop table if exists u;");
        assertThat(result.err()).isEqualToIgnoringNewLines("NOTICE: table \"t\" does not exist, skipping");
    }
}
