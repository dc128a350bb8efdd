package dev.sengi;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles the examples, runs each in a JVM of its own with no flag, and holds the manual's code to theirs. */
class ExamplesTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern JAVA_BLOCK = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);

    @TempDir
    static Path classes;

    @TempDir
    Path directory;

    @BeforeAll
    static void compile() throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", classPath(), "-d", classes.toString()));
        try (Stream<Path> files = Files.list(ROOT.resolve("examples"))) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(arguments::add);
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    @Test
    void quickstartCountsItsRuns() throws Exception {
        assertThat(run("Quickstart")).containsExactly("User[id=1, email=ada@example.org, visits=1]");
        assertThat(run("Quickstart")).containsExactly("User[id=1, email=ada@example.org, visits=2]");
    }

    @Test
    void tour() throws Exception {
        assertThat(run("Tour"))
                .containsExactly(
                        "jobs_queue_name_key has [mail, weekly]", "welcome 1", "weekly 0", "weekly seen", "0 faults");
    }

    @Test
    void uniqueKeys() throws Exception {
        assertThat(run("UniqueKeys"))
                .containsExactly(
                        "second root: Optional.empty",
                        "signed up again: 2",
                        "found: Ada@Example.org",
                        "in order: [Track[id=2, position=2], Track[id=1, position=3]]",
                        "hits: 1",
                        "hits: 2",
                        "in the way: [[ada@example.org]]");
    }

    @Test
    void theManualQuotesTheExamples() throws IOException {
        assertQuotes("docs/java-api.md", "examples/Tour.java");
        assertQuotes("docs/unique-keys.md", "examples/UniqueKeys.java");
    }

    private static void assertQuotes(String page, String example) throws IOException {
        String code = squeezed(Files.readString(ROOT.resolve(example)));
        assertThat(JAVA_BLOCK
                        .matcher(Files.readString(ROOT.resolve(page)))
                        .results()
                        .map(block -> squeezed(block.group(1))))
                .isNotEmpty()
                .allMatch(code::contains);
    }

    private static String squeezed(String code) {
        return code.replaceAll("\\s+", "");
    }

    /** What the example printed. Its stderr must stay empty. */
    private List<String> run(String example) throws IOException, InterruptedException {
        Path out = directory.resolve("out");
        Path err = directory.resolve("err");
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        ProcessBuilder builder = new ProcessBuilder(java, "-cp", classes + File.pathSeparator + classPath(), example);
        builder.environment().keySet().removeIf(name -> name.contains("JAVA") && name.endsWith("OPTIONS"));
        Process process = builder.directory(directory.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
        } finally {
            process.destroyForcibly();
        }
        assertThat(err).isEmptyFile();
        assertThat(process.exitValue()).isZero();
        return Files.readAllLines(out);
    }

    private static String classPath() {
        return System.getProperty("java.class.path");
    }
}
