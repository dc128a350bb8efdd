package dev.sengi.tools.shell;

import static java.util.Objects.requireNonNull;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.sql.Script;
import dev.sengi.sql.SqlSession;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Text;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.Reference;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jspecify.annotations.Nullable;

/** The shell on a terminal: line editing, history and completion. An error ends only its own entry. */
final class Prompt {
    private static final Pattern ENDS_IN_QUIT = Pattern.compile("\n\\\\q\\s*\\z");
    private static final Parser WORDS = new DefaultParser() {
        @Override
        public boolean isDelimiterChar(CharSequence buffer, int at) {
            return super.isDelimiterChar(buffer, at) || "(),.;=<>+-*/|:".indexOf(buffer.charAt(at)) >= 0;
        }
    }.quoteChars(new char[0]).escapeChars(new char[0]);

    private final Shell shell;
    private final SqlSession session;
    private final Console console;

    Prompt(Shell shell, SqlSession session, Console console) {
        this.shell = shell;
        this.session = session;
        this.console = console;
    }

    void run() throws IOException {
        try (Terminal terminal = TerminalBuilder.builder()
                .system(true)
                .dumb(true)
                .graphemeCluster(false)
                .encoding(StandardCharsets.UTF_8)
                .build()) {
            // While it reads, the line reader puts in a handler of its own.
            terminal.handle(Terminal.Signal.INT, signal -> shell.cancel());
            LineReader reader = LineReaderBuilder.builder()
                    .terminal(terminal)
                    .parser(Prompt::parse)
                    .completer(new SqlCompleter(session.engine()))
                    .variable(LineReader.HISTORY_FILE, historyFile())
                    .variable(LineReader.SECONDARY_PROMPT_PATTERN, "%P -> ")
                    .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                    .option(LineReader.Option.CASE_INSENSITIVE, true)
                    .option(LineReader.Option.INSERT_TAB, true)
                    .build();
            console.out().println("End SQL with a semicolon. \\? lists the commands, and \\q quits.");
            shell.copyFrom(() -> typedData(reader));
            converse(reader);
        }
    }

    private void converse(LineReader reader) {
        while (!shell.hasQuit()) {
            console.flush();
            try {
                String entry = reader.readLine(prompt());
                if (ENDS_IN_QUIT.matcher(entry).find() && !isComplete(entry)) return;
                shell.runCancellably(split(entry, new StatementBuffer()));
            } catch (UserInterruptException e) {
                // Ctrl-C drops what was typed.
            } catch (EndOfFileException e) {
                return;
            } catch (SengiException e) {
                console.flush();
                console.err().println(Text.printable(Shell.describe(e)));
            }
        }
    }

    /** What is typed is read first, so that a mistake in it does not leave the rest to be taken for SQL. */
    private Reader typedData(LineReader statements) {
        console.out().println("Enter the rows, and then \\. on a line of its own.");
        console.flush();
        LineReader rows = LineReaderBuilder.builder()
                .terminal(statements.getTerminal())
                .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
                .build();
        requireNonNull(rows.getKeyMaps().get(LineReader.MAIN)).bind(new Reference(LineReader.SELF_INSERT), "\t");
        StringBuilder text = new StringBuilder();
        try {
            for (String row = rows.readLine(">> "); !row.equals("\\."); row = rows.readLine(">> "))
                text.append(row).append('\n');
        } catch (UserInterruptException e) {
            throw new SengiException(SqlState.QUERY_CANCELED, "the copy was cancelled", e);
        } catch (EndOfFileException e) {
            // Ctrl-D ends the data too.
        }
        return new StringReader(text.toString());
    }

    private String prompt() {
        return switch (session.status()) {
            case IDLE -> "sengi=> ";
            case IN_TRANSACTION -> "sengi=*> ";
            case FAILED -> "sengi=!> ";
        };
    }

    /** Has Enter start another line while a statement is unfinished, unless the user gives up on it and quits. */
    private static ParsedLine parse(String entry, int cursor, Parser.ParseContext context) {
        if (context == Parser.ParseContext.ACCEPT_LINE
                && !isComplete(entry)
                && !ENDS_IN_QUIT.matcher(entry).find()) {
            throw new EOFError(-1, -1, "unfinished statement");
        }
        return WORDS.parse(entry, cursor, Parser.ParseContext.COMPLETE);
    }

    private static boolean isComplete(String entry) {
        StatementBuffer buffer = new StatementBuffer();
        split(entry, buffer);
        return buffer.finish().isEmpty();
    }

    private static List<Script.Piece> split(String entry, StatementBuffer buffer) {
        List<Script.Piece> pieces = new ArrayList<>();
        String[] lines = entry.split("\n", -1);
        for (int i = 0; i < lines.length; i++) pieces.addAll(buffer.add(lines[i], i < lines.length - 1));
        return pieces;
    }

    /** Statements hold users' data, so only its owner may read the file. Null if it cannot be made. */
    private static @Nullable Path historyFile() {
        String chosen = System.getenv("SENGI_HISTORY");
        Path file = chosen != null ? Path.of(chosen) : Path.of(System.getProperty("user.home"), ".sengi_history");
        try {
            if (!Files.exists(file)
                    && file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            // The line reader replaces the file when it trims it, which must not befall a device such as /dev/null.
            return Files.exists(file) && !Files.isRegularFile(file) ? null : file;
        } catch (IOException e) {
            return null;
        }
    }
}
