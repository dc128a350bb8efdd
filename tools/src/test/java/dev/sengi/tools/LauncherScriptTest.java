package dev.sengi.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sengi.tools.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The {@code sengi} script, in a scratch project whose {@code mvn} and {@code java} only say how they were called. */
@DisabledOnOs(OS.WINDOWS)
class LauncherScriptTest {
    @TempDir
    Path directory;

    private Path root;
    private Path bin;

    @BeforeEach
    void makeProject() throws IOException {
        root = Files.createDirectory(directory.toRealPath().resolve("my project"));
        bin = Files.createDirectory(directory.resolve("bin"));
        Files.copy(Path.of("../sengi"), root.resolve("sengi"));
        Files.createSymbolicLink(bin.resolve("sengi"), Path.of("../my project/sengi"));
        Files.createDirectories(root.resolve("wal/src/main"));
        program("mvn", "cat; echo noise; echo built >> builds; mkdir -p tools/target; : > tools/target/sengi.jar");
        program("java", "printf '[%s]' \"$@\"; cat; exit 7");
    }

    private void program(String name, String body) throws IOException {
        Path file = Files.writeString(bin.resolve(name), "#!/bin/sh\n" + body + "\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    private Cli.Result run() throws IOException {
        Path input = Files.writeString(directory.resolve("input"), "input");
        ProcessBuilder builder = new ProcessBuilder("sh", "bin/sengi", "a b", "*")
                .directory(directory.toFile())
                .redirectInput(input.toFile());
        builder.environment().put("PATH", bin + ":" + System.getenv("PATH"));
        builder.environment().put("JAVA_OPTS", "-Xmx1g -Dx=y");
        builder.environment().remove("JAVA_HOME");
        Process process = builder.start();
        String out = new String(process.getInputStream().readAllBytes(), UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), UTF_8);
        return new Cli.Result(process.onExit().join().exitValue(), out, err);
    }

    @Test
    void buildsQuietlyThenPassesOnArgumentsInputAndStatus() throws IOException {
        String call = "[-Dsengi.terminals=][-Xmx1g][-Dx=y][-jar][" + root + "/tools/target/sengi.jar][a b][*]";
        assertThat(run()).isEqualTo(new Cli.Result(7, call + "input", ""));
    }

    @Test
    void buildsAgainOnlyWhenASourceIsNewer() throws IOException {
        run();
        run();
        assertThat(root.resolve("builds")).hasContent("built");
        Files.setLastModifiedTime(root.resolve("tools/target/sengi.jar"), FileTime.fromMillis(0));
        run();
        assertThat(root.resolve("builds")).hasContent("built\nbuilt");
    }

    @Test
    void aFailedBuildShowsItsLogAndRunsNothing() throws IOException {
        program("mvn", "echo broken; exit 1");
        assertThat(run()).isEqualTo(new Cli.Result(1, "", "broken\nsengi: the build failed.\n"));
    }
}
