package dev.sengi.tools;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Compiles the examples, runs each in a JVM of its own with the library alone and no flag, and holds the manual's code
 * to theirs.
 */
class ExamplesTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern JAVA_BLOCK = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);

    /** What each example prints. */
    private static final Map<String, List<String>> OUTPUTS = Map.of(
            "Quickstart",
            List.of("User[id=1, email=ada@example.org, visits=1]"),
            "Jdbc",
            List.of("1 ash@example.com"),
            "Serving",
            List.of("listening at 127.0.0.1"),
            "Tour",
            List.of("jobs_queue_name_key has [mail, weekly]", "welcome 1", "weekly 0", "weekly seen", "0 faults"),
            "UniqueKeys",
            List.of(
                    "second root: Optional.empty",
                    "signed up again: 2",
                    "found: Ada@Example.org",
                    "in order: [Track[id=2, position=2], Track[id=1, position=3]]",
                    "hits: 1",
                    "hits: 2",
                    "in the way: [[ada@example.org]]"));

    /** The example from which each page takes its Java. A page that is not listed has none. */
    private static final Map<String, String> SOURCES = Map.of(
            "README.md",
            "Quickstart",
            "java-api.md",
            "Tour",
            "jdbc.md",
            "Jdbc",
            "server.md",
            "Serving",
            "unique-keys.md",
            "UniqueKeys");

    @TempDir
    static Path classes;

    @TempDir
    Path directory;

    @BeforeAll
    static void compile() throws Exception {
        List<String> arguments = new ArrayList<>(List.of("-proc:none", "-cp", classPath(), "-d", classes.toString()));
        for (Path example : examples()) arguments.add(example.toString());
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
    }

    @ParameterizedTest
    @MethodSource("examples")
    void eachExamplePrintsWhatItShould(Path example) throws Exception {
        String name = example.getFileName().toString().replace(".java", "");
        assertThat(run(name)).isEqualTo(OUTPUTS.get(name));
    }

    @Test
    void quickstartCountsItsRuns() throws Exception {
        run("Quickstart");
        assertThat(run("Quickstart")).containsExactly("User[id=1, email=ada@example.org, visits=2]");
    }

    @Test
    void theReadmeShowsTheWholeQuickstart() throws IOException {
        assertThat(javaBlocks(ROOT.resolve("README.md"))).contains(source("Quickstart"));
    }

    @ParameterizedTest
    @MethodSource("pages")
    void allJavaInTheManualComesFromAnExample(Path page) throws IOException {
        String example = SOURCES.get(page.getFileName().toString());
        if (example == null) {
            assertThat(javaBlocks(page)).as("Java that no example holds").isEmpty();
        } else {
            String code = squeezed(source(example));
            assertThat(javaBlocks(page)).isNotEmpty().allMatch(block -> code.contains(squeezed(block)));
        }
    }

    static List<Path> examples() throws IOException {
        return filesIn(ROOT.resolve("examples"), ".java");
    }

    static Stream<Path> pages() throws IOException {
        return Stream.concat(filesIn(ROOT, ".md").stream(), filesIn(ROOT.resolve("docs"), ".md").stream());
    }

    private static List<Path> filesIn(Path folder, String ending) throws IOException {
        try (Stream<Path> files = Files.list(folder)) {
            return files.filter(file -> file.toString().endsWith(ending))
                    .sorted()
                    .toList();
        }
    }

    private static String source(String example) throws IOException {
        return Files.readString(ROOT.resolve("examples/" + example + ".java"));
    }

    private static List<String> javaBlocks(Path page) throws IOException {
        return JAVA_BLOCK
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private static String squeezed(String code) {
        return code.replaceAll("\\s+", "");
    }

    /** What the example printed. Its stderr must stay empty. */
    private List<String> run(String example) throws Exception {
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

    private static String classPath() throws Exception {
        return ModulePathTest.withServer();
    }
}
