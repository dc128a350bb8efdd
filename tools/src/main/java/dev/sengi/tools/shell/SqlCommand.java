package dev.sengi.tools.shell;

import dev.sengi.spi.Store;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.archive.ArchiveFlags;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.ExitStatus;
import dev.sengi.tools.cli.Subcommand;
import dev.sengi.tools.cli.UsageException;
import dev.sengi.tools.transfer.Databases;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code sengi sql}. */
@Command(
        name = "sql",
        description = {
            "Run SQL: at a prompt, from a file, or from standard input.",
            "A script stops at its first error. \\? lists the shell's own commands."
        },
        footer = "%nExample:%n  sengi sql shop.db -c \"select * from customers\" --format csv")
public final class SqlCommand implements Subcommand {
    @Parameters(paramLabel = "DB", description = "The database, which is created if it is missing.")
    Path database = Path.of("");

    @Option(
            names = {"-c", "--command"},
            paramLabel = "SQL",
            description = "Run this. May be repeated.")
    List<String> commands = new ArrayList<>();

    @Option(
            names = {"-f", "--file"},
            paramLabel = "FILE",
            description = "Run this script, after any -c; - is standard input.")
    @Nullable
    Path file;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default), csv or json.")
    ResultFormat format = ResultFormat.TABLE;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The encoding of a script without a byte-order mark; UTF-8 by default.")
    Charset encoding = StandardCharsets.UTF_8;

    @Option(names = "--read-only", description = "Refuse writes, and change no file.")
    boolean readOnly;

    @Mixin
    ArchiveFlags archive = new ArchiveFlags();

    private @Nullable LineSource standardInput;

    @Override
    public int run(Console console) throws IOException {
        Path path = file;
        if (path == null || path.toString().equals("-")) {
            runOn(console, "standard input", console.in());
        } else {
            if (Files.isDirectory(path)) throw new UsageException(path + " is a directory, but -f takes a file.");
            try (InputStream script = Files.newInputStream(path)) {
                runOn(console, path.toString(), script);
            }
        }
        return ExitStatus.DONE;
    }

    /** Opened only when it is needed, since that waits for its first byte. */
    private LineSource standardInput(Console console) throws IOException {
        if (standardInput == null) standardInput = new LineSource("standard input", console.in(), encoding);
        return standardInput;
    }

    private void runOn(Console console, String scriptName, InputStream script) throws IOException {
        try (Store store =
                        Databases.open(database, !readOnly, archive.forStore(), " To run a script, give it with -f.");
                SqlSession session = new SqlSession(store)) {
            Shell shell = new Shell(session, console, format);
            for (String command : commands) {
                InputStream text = new ByteArrayInputStream(command.getBytes(StandardCharsets.UTF_8));
                new ScriptRunner(
                                shell,
                                console,
                                new LineSource("-c", text, StandardCharsets.UTF_8),
                                () -> new CopyLines(() -> standardInput(console).readExactly()))
                        .run();
            }
            boolean nothingGiven = commands.isEmpty() && file == null;
            if (nothingGiven && console.isTerminal(Console.Stream.IN) && console.isTerminal(Console.Stream.OUT)) {
                new Prompt(shell, session, console).run();
            } else if (nothingGiven || file != null) {
                LineSource lines = script.equals(console.in())
                        ? standardInput(console)
                        : new LineSource(scriptName, script, encoding);
                new ScriptRunner(shell, console, lines, Reader::nullReader).run();
            }
            if (session.status() != SqlSession.Status.IDLE) {
                console.flush();
                console.warn("The open transaction was rolled back. End it with commit to keep its work.");
            }
        }
    }
}
