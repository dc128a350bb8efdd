package dev.sengi.tools.shell;

import dev.sengi.error.SengiException;
import dev.sengi.sql.Script;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.FaultException;
import java.io.IOException;
import java.util.List;

/** Feeds a script to the shell as it arrives, and stops at the first error. */
final class ScriptRunner {
    private final Shell shell;
    private final Console console;
    private final LineSource lines;
    private final LongStrings strings;

    ScriptRunner(Shell shell, Console console, LineSource lines) {
        this.shell = shell;
        this.console = console;
        this.lines = lines;
        strings = new LongStrings(lines, shell.spool());
    }

    void run() throws IOException {
        StatementBuffer buffer = new StatementBuffer();
        try (strings) {
            while (!shell.hasQuit()) {
                String line = strings.nextLine(buffer.pending());
                if (line == null) break;
                boolean moreAtHand = lines.hasMoreAtHand();
                runAll(buffer.add(line, moreAtHand));
                // The program that writes our input may be waiting for the answer.
                if (!moreAtHand) console.flush();
            }
            runAll(buffer.finish());
        }
    }

    private void runAll(List<Script.Piece> pieces) {
        for (Script.Piece piece : pieces) {
            if (shell.hasQuit()) return;
            try (LongStrings.Bound statement = strings.bind(piece.sql())) {
                shell.run(statement.sql(), statement.parameters());
            } catch (SengiException e) {
                throw new FaultException(
                        lines.name() + ", statement at line " + piece.line() + ": " + Shell.describe(e), e);
            }
        }
    }
}
