package dev.sengi.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A new JVM spends its time to the first answer on loading classes, lambdas among them, so this counts them. See
 * "Starting fast" in DEVELOPERS.md.
 */
class ColdStartTest {
    private static final int MOST_TO_OPEN = 480;
    private static final int MOST_TO_ANSWER = 900;

    private static List<String> toOpen;
    private static List<String> toAnswer;
    private static List<String> toEnd;

    /** The loading of its two inner classes marks the stages in the log. */
    static final class NewJvm {
        static final class Opened {}

        static final class Answered {}

        public static void main(String[] arguments) throws SQLException {
            try (Connection connection = DriverManager.getConnection(arguments[0])) {
                Object unused = new Opened();
                PreparedStatement get = connection.prepareStatement("select id, note from accounts where email = ?");
                get.setString(1, "ada@example.org");
                ResultSet row = get.executeQuery();
                if (!row.next() || row.getLong(1) != 1) throw new IllegalStateException("The row was not found");
                unused = new Answered();
                for (String query : List.of(
                        "select note, count(*) from accounts where note like 'f%' group by note order by 2 limit 5",
                        "select distinct a.note from accounts a join accounts b on a.note = b.note"))
                    connection.createStatement().executeQuery(query).close();
            }
        }

        private NewJvm() {}
    }

    @BeforeAll
    static void openAndGetInANewJvm(@TempDir Path directory) throws Exception {
        String url = "jdbc:sengi:" + directory.resolve("database");
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            statement.execute("create table accounts (id bigint primary key, email varchar(64) unique, note text)");
            statement.execute("insert into accounts values (1, 'ada@example.org', 'first')");
        }
        Process jvm = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xlog:class+load:file=classes.log:none",
                        "-cp",
                        withoutOtherDrivers(),
                        NewJvm.class.getName(),
                        url)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("output").toFile())
                .start();
        assertThat(jvm.waitFor())
                .as(Files.readString(directory.resolve("output")))
                .isZero();
        List<String> loaded = Files.readAllLines(directory.resolve("classes.log")).stream()
                .map(line -> line.split(" ", 2)[0])
                .toList();
        toEnd = loaded;
        toOpen = loaded.subList(0, loaded.indexOf(NewJvm.Opened.class.getName()));
        toAnswer = loaded.subList(0, loaded.indexOf(NewJvm.Answered.class.getName()));
    }

    /** JDBC loads every driver that it finds. */
    private static String withoutOtherDrivers() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !entry.matches(".*(postgresql|h2|sqlite-jdbc)-[0-9.]+jar"))
                .collect(Collectors.joining(File.pathSeparator));
    }

    @Test
    void fewOfOurClassesLoad() {
        assertThat(ours(toOpen)).as("classes loaded to open").isLessThanOrEqualTo(MOST_TO_OPEN);
        assertThat(ours(toAnswer)).as("classes loaded to answer").isLessThanOrEqualTo(MOST_TO_ANSWER);
    }

    @Test
    void noRecordLinksItsOwnEqualsOrHashCode() {
        assertThat(toAnswer.stream().filter("java.lang.runtime.ObjectMethods"::equals))
                .isEmpty();
    }

    @Test
    void aComparisonDeclaresNoFunctions() {
        assertThat(toAnswer.stream().filter(name -> name.matches("dev\\.sengi\\.expression\\.\\w+Functions")))
                .isEmpty();
    }

    @Test
    void shortStatementsLoadNothingOfBatches() {
        assertThat(toEnd)
                .noneMatch(name -> name.matches("dev\\.sengi\\.(sql\\.batch\\..*|.*\\.(BatchOpening|ColumnVector))"));
    }

    /** The JDK's own differ from release to release. */
    private static long ours(List<String> classes) {
        return classes.stream().filter(name -> name.startsWith("dev.sengi.")).count();
    }
}
