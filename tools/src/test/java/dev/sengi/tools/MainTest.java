package dev.sengi.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import dev.sengi.tools.cli.Console;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MainTest {
    @Test
    void printsItsVersion() {
        assertThat(Cli.run("--version").succeeded()).matches("sengi \\d+\\.\\d+\\.\\d+\\R");
    }

    @Test
    void withoutACommandItShowsItsHelpAndFails() {
        Cli.Result result = Cli.run();
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).isEqualTo(Cli.run("--help").succeeded());
    }

    @Test
    void everyCommandHasHelpWithAnExample() {
        String listed = Cli.run("nonsense").failed(2);
        assertThat(listed).startsWith("There is no command \"nonsense\". Choose from: ");
        List<String> commands = List.of(listed.replaceAll(".*: |\\.$", "").split(", "));
        assertThat(commands).contains("import", "export", "dump", "backup");
        for (String command : commands) {
            if (command.equals("help")) continue;
            assertThat(Cli.run(command, "--help").succeeded()).containsPattern("(?s)Examples?:.*sengi " + command);
        }
    }

    @Test
    void aWrongOptionGetsOneHarmlessLine() {
        assertThat(Cli.run("dump", "db", "--\033[2J").failed(2))
                .isEqualTo("Unknown option: '--\\x1b[2J'. See `sengi dump --help`.");
    }

    @Test
    void aClosedPipeEndsItQuietlyButAFullDiskDoesNot() {
        assertThat(runFailingWith("Broken pipe")).isEqualTo(new Cli.Result(0, "", ""));
        assertThat(runFailingWith("No space left on device").failed(1))
                .isEqualTo("The output could not be written: No space left on device.");
    }

    private static Cli.Result runFailingWith(String message) {
        OutputStream out = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException(message);
            }
        };
        var err = new ByteArrayOutputStream();
        int status = Main.run(new Console(InputStream.nullInputStream(), out, err, Set.of()), "--help");
        return new Cli.Result(status, "", err.toString(UTF_8));
    }
}
