package dev.sengi.tools.shell;

import dev.sengi.error.SengiException;
import dev.sengi.sql.Script;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.FaultException;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Feeds a script to the shell as it arrives, and stops at the first error. */
final class ScriptRunner {
    private final Shell shell;
    private final Console console;
    private final LineSource lines;
    private final LongStrings strings;
    private final StatementBuffer buffer = new StatementBuffer();
    private final Supplier<Reader> afterScript;

    /** The data that the running statement has begun to read from the script. */
    private @Nullable CopyLines data;

    /** A {@code copy} that ends the script gets its data from {@code afterScript}. */
    ScriptRunner(Shell shell, Console console, LineSource lines, Supplier<Reader> afterScript) {
        this.afterScript = afterScript;
        this.shell = shell;
        this.console = console;
        this.lines = lines;
        strings = new LongStrings(lines, shell.spool());
    }

    void run() throws IOException {
        shell.copyFrom(this::copyData);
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

    private Reader copyData() {
        console.flush();
        if (lines.isExhausted()) return afterScript.get();
        data = new CopyLines(lines::read);
        return data;
    }

    private void endData() throws IOException {
        if (data == null) return;
        if (!data.skipToMarker())
            console.warn(lines.name() + " ends within the data of a copy, with no \\. line. It may be cut short.");
        buffer.skipLines(data.lines());
        data = null;
    }

    private void runAll(List<Script.Piece> pieces) throws IOException {
        for (Script.Piece piece : pieces) {
            if (shell.hasQuit()) return;
            try (LongStrings.Bound statement = strings.bind(piece.sql())) {
                shell.run(statement.sql(), statement.parameters());
                endData();
            } catch (SengiException e) {
                String place = data == null ? "" : ", data at line " + (lines.line() - 1);
                throw new FaultException(
                        lines.name() + ", statement at line " + piece.line() + place + ": " + Shell.describe(e), e);
            }
        }
    }
}
