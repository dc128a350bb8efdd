package dev.sengi.tools.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.schema.Column;
import dev.sengi.schema.TableDefinition;
import dev.sengi.spi.Store;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.cli.Cli;
import dev.sengi.type.Names;
import dev.sengi.type.StreamedValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code dump} and {@code export} write can be read back. {@code -Dsengi.seeds=N} tries more schemas. */
class RoundTripTest extends TransferTest {
    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("sengi.seeds", 3));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void aRandomDatabaseComesBackFromItsDumpAndItsExports(long seed) {
        List<TableDefinition> tables = RandomSchema.fill(db, seed);
        String dump = Cli.run("dump", db).succeeded();
        Path copy = directory.resolve("copy");
        Cli.runWithInput(dump, "sql", copy).succeeded();
        assertSameLines(dump, Cli.run("dump", copy).succeeded(), seed);
        sql(
                copy,
                "truncate "
                        + tables.stream()
                                .map(table -> Names.quote(table.name()))
                                .collect(Collectors.joining(", ")));
        for (TableDefinition table : tables) {
            String csv = export(table.name());
            Cli.runWithInput(csv, "import", copy, table.name()).succeeded();
        }
        assertSameLines(dump, Cli.run("dump", copy).succeeded(), seed);
    }

    private static void assertSameLines(String expected, String actual, long seed) {
        int at = Arrays.mismatch(expected.toCharArray(), actual.toCharArray());
        if (at >= 0) assertThat(around(actual, at)).as("seed %d", seed).isEqualTo(around(expected, at));
    }

    private static String around(String text, int at) {
        return text.substring(Math.max(0, at - 80), Math.min(text.length(), at + 80));
    }

    @Test
    @EnabledIfSystemProperty(named = "sengi.external", matches = "true")
    void aRandomDumpGivesPostgresTheSameValuesWhateverItsClientAssumes() throws IOException {
        try (Postgres postgres = new Postgres()) {
            for (long seed : seeds().toArray()) {
                Path source = directory.resolve("source" + seed);
                List<TableDefinition> tables = RandomSchema.fill(source, seed);
                postgres.psql("postgres", "create database s" + seed);
                postgres.psql(
                        "s" + seed,
                        "set client_encoding = 'WIN1252'; set standard_conforming_strings = off; set timezone = 'Asia/Tokyo';\n"
                                + Cli.run("dump", source).succeeded());
                for (TableDefinition table : tables) {
                    String query = digests(table);
                    assertThat(postgres.psql(
                                            "s" + seed, "set client_encoding = 'UTF8'; set timezone = 'UTC';\n" + query)
                                    .lines())
                            .as("seed %d, table %s", seed, table.name())
                            .containsExactlyElementsOf(Cli.runWithInput(query, "sql", source, "--format", "csv")
                                    .succeeded()
                                    .lines()
                                    .skip(1)
                                    .toList());
                }
            }
        }
    }

    /** Starts with a line feed, so that a carriage return in a name is not taken for the line ending. */
    private static String digests(TableDefinition table) {
        return table.columns().stream()
                .map(Column::name)
                .map(name -> "coalesce(md5(" + Names.quote(name) + "::text), '-')")
                .collect(Collectors.joining(
                        " || ", "\nselect ", " from public." + Names.quote(table.name()) + " order by id for share;"));
    }

    @Test
    void valuesLargerThanTheHeapAreWrittenLoadedAndSalvaged() throws IOException {
        byte[] bytes = new byte[26 << 20];
        Arrays.fill(bytes, (byte) 0xAB);
        try (Store store = Databases.openForWriting(db);
                SqlSession session = new SqlSession(store)) {
            session.execute("create table t (b bytea, v text)").close();
            session.prepare("insert into t values (?, ''), (null, ?)")
                    .execute(bytes, ("\u0001'\"é😀" + "x".repeat(1015)).repeat(26 << 10))
                    .close();
        }
        Path copy = directory.resolve("copy");
        Path dump = withSmallHeap("dump.sql", "dump", db);
        withSmallHeap("out", "sql", copy, "-f", dump);
        Path csv = withSmallHeap("t.csv", "export", copy, "t");
        sql(copy, "truncate t");
        withSmallHeap("out", "import", copy, "t", csv);
        Path rescued = directory.resolve("rescued");
        withSmallHeap("out", "salvage", copy, rescued);
        assertThat(Files.mismatch(dump, withSmallHeap("again.sql", "dump", rescued)))
                .isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "#", "=", " ", "\t", ",", ";", "a\"", "a\n", "'\\😀"})
    void aStreamedTextIsWrittenAsAShortOneIs(String mark) {
        String filler = "x".repeat(StreamedValue.MIN_BYTES);
        String spaces = " ".repeat(StreamedValue.MIN_BYTES);
        Path shortOnes = directory.resolve("short");
        insertAround(shortOnes, mark, "xx", "  ");
        insertAround(db, mark, filler, spaces);
        for (String call : List.of("dump", "export t", "export t --spreadsheet --separator #")) {
            List<Object> arguments = new ArrayList<>(List.of(call.split(" ", -1)));
            arguments.add(1, shortOnes);
            String expected = Cli.run(arguments.toArray()).succeeded();
            arguments.set(1, db);
            String actual = Cli.run(arguments.toArray()).succeeded();
            assertThat(actual.replace(filler, "xx").replace(spaces + "-", "  -"))
                    .isEqualTo(expected);
        }
    }

    private static void insertAround(Path database, String mark, String filler, String spaces) {
        try (Store store = Databases.openForWriting(database);
                SqlSession session = new SqlSession(store)) {
            session.execute("create table t (a text, n integer, b text, c text)")
                    .close();
            session.prepare("insert into t values (?, null, ?, ?)")
                    .execute(mark + filler, filler + mark, spaces + "-1")
                    .close();
        }
    }

    @Test
    void aLongStringTakesTheTypeOfItsColumn() {
        String script = "create table t (b bytea, v varchar(3), n integer, f text); insert into t values ('\\x"
                + "ab".repeat(300_000) + "', 'abc" + " ".repeat(300_000) + "', '7" + " ".repeat(300_000)
                + "', upper('" + "x".repeat(300_000) + "'));\nselect length(b) as b, v, n, length(f) as f from t;";
        assertThat(Cli.runWithInput(script, "sql", db, "--format", "csv").succeeded())
                .isEqualTo("b,v,n,f\n300000,abc,7,300000\n");
    }

    private Path withSmallHeap(String output, Object... arguments) throws IOException {
        Path file = directory.resolve(output);
        Path temporary = Files.createDirectories(directory.resolve("tmp"));
        Process process = Cli.process(List.of("-Xmx24m", "-Djava.io.tmpdir=" + temporary), arguments)
                .redirectOutput(file.toFile())
                .start();
        assertThat(process.getErrorStream()).as("%s", arguments[0]).hasContent("");
        assertThat(process.onExit().join().exitValue()).isZero();
        assertThat(temporary).isEmptyDirectory();
        return file;
    }

    @Test
    void aLongStringMeansTheSameWhereverItStands() {
        String escaped = "E'" + "\\303\\251\\uD83D\\uDE00''\\\\😀".repeat(20_000) + "'";
        String plain = "'" + "é😀''\\😀".repeat(60_000) + "'";
        String script = "create table t (v text); insert into t values (" + escaped + "), (text " + escaped
                + "\n'\\\\'), (" + plain
                + "); -- '" + "x".repeat(300_000) + "\nselect length(v), v = " + escaped + " as same from t;\n"
                + "insert into t values ('" + "x".repeat(300_000) + "\n\n');\nnonsense;";
        Cli.Result result = Cli.runWithInput(script, "sql", db, "--format", "csv");
        assertThat(result.out()).isEqualTo("length,same\n100000,t\n100001,f\n300000,f\n");
        assertThat(result.failed(1)).contains("statement at line 7");
    }
}
