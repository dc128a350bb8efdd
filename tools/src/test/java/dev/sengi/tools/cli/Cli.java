package dev.sengi.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.Main;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Runs {@code sengi} for tests. Arguments may be paths or anything else with a fitting {@code toString}. */
public final class Cli {
    /** How a run ended, and what it printed. */
    public record Result(int status, String out, String err) {
        /** Asserts exit status 0 and returns the output. */
        public String succeeded() {
            assertThat(status).as("%s", this).isZero();
            return out;
        }

        /** Asserts the exit status and a single line of error, which it returns. */
        public String failed(int expectedStatus) {
            assertThat(status).as("%s", this).isEqualTo(expectedStatus);
            assertThat(err).startsWith("sengi: ").hasLineCount(1);
            return err.substring("sengi: ".length()).strip();
        }
    }

    private Cli() {}

    /** In this JVM, with empty input. */
    public static Result run(Object... arguments) {
        return runWithInput(new byte[0], arguments);
    }

    public static Result runWithInput(String input, Object... arguments) {
        return runWithInput(input.getBytes(UTF_8), arguments);
    }

    public static Result runWithInput(byte[] input, Object... arguments) {
        return execute(input, Set.of(), arguments);
    }

    /** As if the output and the errors went to a terminal. */
    public static Result runOnTerminal(Object... arguments) {
        return execute(new byte[0], EnumSet.of(Console.Stream.OUT, Console.Stream.ERR), arguments);
    }

    /** The command in a JVM of its own, not yet started. */
    public static ProcessBuilder process(List<String> jvmOptions, Object... arguments) {
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
        command.addAll(jvmOptions);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of(strings(arguments)));
        return new ProcessBuilder(command);
    }

    private static Result execute(byte[] input, Set<Console.Stream> terminals, Object[] arguments) {
        var out = new ByteArrayOutputStream();
        var err = new ByteArrayOutputStream();
        int status = Main.run(new Console(new ByteArrayInputStream(input), out, err, terminals), strings(arguments));
        return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    private static String[] strings(Object[] arguments) {
        return Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    }
}
