package dev.sengi.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.archive.ArchiveProvider;
import dev.sengi.tools.cli.Cli;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Uses the library from a program of its own, with nothing at hand but the library's dependencies. */
@Timeout(120)
class ModulePathTest {
    static final String[] EXPORTED = {"dev.sengi", "dev.sengi.error", "dev.sengi.schema", "dev.sengi.jdbc"};

    /** Its place in {@link #library}. */
    private static final int SQL_PLACE = 3;

    private static final String PROGRAM = """
            package shop;

            import dev.sengi.*;
            import dev.sengi.error.UniqueViolationException;
            import java.nio.file.Path;
            import java.sql.*;

            public class Shop {
                record Item(int id, String name) {}

                public static void main(String[] arguments) throws Exception {
                    try (Connection sql = DriverManager.getConnection("jdbc:sengi:" + arguments[0])) {
                        sql.createStatement().execute("create table items (id int primary key, name text)");
                        sql.createStatement().execute("insert into items values (1, repeat('tea', 9000))");
                        sql.createStatement().execute("create function f() returns trigger language plpgsql as 'begin new.name := tg_op; return new; end'");
                        sql.createStatement().execute("create trigger g before update on items for each row execute function f()");
                        sql.createStatement().execute("insert into items values (1, 'jam')");
                    } catch (SQLException e) {
                        System.out.println(((UniqueViolationException) e.getCause()).constraint());
                    }
                    try (Database db = Sengi.open(Path.of(arguments[0]))) {
                        Table<Item> items = db.table("items", Item.class);
                        db.run(tx -> System.out.println(tx.get(items, 1).orElseThrow().name().length()));
                        db.run(tx -> System.out.println(tx.find(items, 1).updateAndGet(item -> item).get(0).name()));
                    }
                }
            }
            """;

    @TempDir
    Path temp;

    /** Where the library's four modules and their two dependencies are. */
    static List<Path> library() throws Exception {
        return placesOf(
                "dev.sengi.disk.Disk",
                "dev.sengi.recovery.Recovery",
                "dev.sengi.Database",
                "dev.sengi.jdbc.SengiDriver",
                "org.agrona.BitUtil",
                "net.jpountz.lz4.LZ4Factory");
    }

    /** The library, the server and its three dependencies, as a path. */
    static String withServer() throws Exception {
        List<Path> server = placesOf(
                "dev.sengi.server.SengiServer",
                "com.ongres.scram.common.ScramFunctions",
                "com.ongres.saslprep.SASLprep",
                "com.ongres.stringprep.Profile");
        return Stream.concat(library().stream(), server.stream())
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
    }

    private static List<Path> placesOf(String... classes) throws Exception {
        List<Path> places = new ArrayList<>();
        for (String name : classes) {
            places.add(Path.of(Class.forName(name, false, ModulePathTest.class.getClassLoader())
                    .getProtectionDomain()
                    .getCodeSource()
                    .getLocation()
                    .toURI()));
        }
        return places;
    }

    @Test
    void usersSeeOnlyTheApi() throws Exception {
        Stream<String> exported = ModuleFinder.of(library().toArray(Path[]::new)).findAll().stream()
                .flatMap(module -> module.descriptor().exports().stream())
                .filter(export -> !export.isQualified())
                .map(ModuleDescriptor.Exports::source);
        assertThat(exported).containsExactlyInAnyOrder(EXPORTED);
    }

    @Test
    void aProgramRunsOnEitherPathWithNoFlagAndNoWarning() throws Exception {
        String library = library().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        Path descriptor = Files.writeString(
                temp.resolve("module-info.java"), "module shop { requires dev.sengi.sql; opens shop to dev.sengi; }");
        Path source = Files.writeString(temp.resolve("Shop.java"), PROGRAM);
        String classes = temp.resolve("classes").toString();
        StringWriter messages = new StringWriter();
        PrintWriter out = new PrintWriter(messages);
        ToolProvider.findFirst("javac")
                .orElseThrow()
                .run(out, out, "-proc:none", "-p", library, "-d", classes, descriptor.toString(), source.toString());
        assertThat(messages.toString()).isEmpty();

        String path = library + File.pathSeparator + classes;
        assertThat(java("-p", path, "-m", "shop/shop.Shop", temp.resolve("a.db").toString()))
                .containsExactly("items_pkey", "27000", "UPDATE");
        assertThat(java("-cp", path, "shop.Shop", temp.resolve("b.db").toString()))
                .containsExactly("items_pkey", "27000", "UPDATE");
    }

    @Test
    void withoutSqlADatabaseOpensAndAWriteThatNeedsATriggerIsRefused() throws Exception {
        Path db = temp.resolve("db");
        Cli.run("sql", db, "-c", """
                create table t (n int primary key); insert into t values (1);
                create function f() returns trigger language plpgsql as 'begin return null; end';
                create trigger g after delete on t for each row execute function f()""").succeeded();
        Path source = Files.writeString(temp.resolve("Bare.java"), """
                public class Bare {
                    public static void main(String[] arguments) {
                        try (var db = dev.sengi.Sengi.open(java.nio.file.Path.of(arguments[0]))) {
                            db.verify(System.out::println);
                            db.run(tx -> {
                                try {
                                    tx.delete(db.table("t"), 1);
                                } catch (dev.sengi.error.SengiException e) {
                                    System.out.println(e.sqlState() + " " + tx.scan(db.table("t")).count());
                                }
                            });
                        }
                    }
                }
                """);
        List<Path> engine = new ArrayList<>(library());
        engine.remove(SQL_PLACE);
        String path = engine.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        assertThat(java("-cp", path, source.toString(), db.toString())).containsExactly("0A000 1");
    }

    @Test
    void aUrlFindsTheServerOnTheModulePathAndSaysWhenItIsMissing() throws Exception {
        Path source = Files.writeString(temp.resolve("Served.java"), """
                class Served {
                    public static void main(String[] arguments) throws Exception {
                        java.sql.DriverManager.getConnection("jdbc:sengi:mem:?serve=0").close();
                    }
                }
                """);
        String library = library().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        assertThat(java("-p", withServer(), "--add-modules", "dev.sengi.sql", source.toString()))
                .anyMatch(line -> line.contains("psql -h 127.0.0.1"));
        assertThat(java("-p", library, "--add-modules", "dev.sengi.sql", source.toString()))
                .anyMatch(line -> line.contains("needs the library dev.sengi:sengi-server"));
    }

    @Test
    void anArchiveInADirectoryNeedsItsOwnModuleAndNoSdk() throws Exception {
        String library = library().stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
        String archive = Path.of(ArchiveProvider.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        String source = Files.writeString(temp.resolve("Keeper.java"), """
                        import dev.sengi.*;

                        public class Keeper {
                            public static void main(String[] arguments) {
                                for (String place : new String[] {arguments[0] + "-archive", "s3://bucket"}) {
                                    try (Database db = Sengi.open(java.nio.file.Path.of(arguments[0]), Options.DEFAULTS.withArchive(place))) {
                                        System.out.println(db.statistics().archive().isPresent());
                                    } catch (dev.sengi.error.SengiException e) {
                                        System.out.println(e.getMessage());
                                    }
                                }
                            }
                        }
                        """).toString();
        String db = temp.resolve("c.db").toString();
        assertThat(java("-cp", library, source, db)).hasSize(2).allMatch(line -> line.contains("sengi-archive"));
        List<String> lines =
                java("-p", library + File.pathSeparator + archive, "--add-modules", "dev.sengi", source, db);
        assertThat(lines).hasSize(2).startsWith("true");
        assertThat(lines.get(1)).contains("software.amazon.awssdk:s3");
    }

    /** The lines of both outputs. */
    private static List<String> java(String... arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        builder.command().addAll(List.of(arguments));
        // The JVM announces these on its standard error.
        builder.environment().keySet().removeAll(Set.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        try (var output = builder.redirectErrorStream(true).start().inputReader(StandardCharsets.UTF_8)) {
            return output.lines().toList();
        }
    }
}
