package dev.sengi.tools.shell;

import dev.sengi.sql.Script;
import java.util.ArrayList;
import java.util.List;

/** Gathers lines of input into statements and backslash commands. */
final class StatementBuffer {
    private final StringBuilder pending = new StringBuilder();
    private int firstLine = 1;
    private int linesSeen;
    /** How much of {@link #pending} was last found to be unfinished. */
    private int unfinishedLength;

    /** Whether a piece of input is one of the shell's own commands. */
    static boolean isCommand(String text) {
        return text.stripLeading().startsWith("\\");
    }

    /**
     * Takes a line, and returns what is now ready to run.
     *
     * @param moreAtHand whether more input can be had without waiting. If so, a statement that proved unfinished is
     *     not scanned again until it has doubled, or one with a semicolon in a string on each line would take
     *     quadratic time.
     */
    List<Script.Piece> add(String input, boolean moreAtHand) {
        linesSeen++;
        List<Script.Piece> ready = new ArrayList<>();
        String line = input;
        // Files that were joined into one script each bring their byte-order mark.
        if (line.startsWith("\uFEFF")) {
            ready.addAll(takeFinished());
            if (pending.isEmpty()) line = line.substring(1);
        }
        if (isCommand(line)) {
            ready.addAll(takeFinished());
            if (pending.isEmpty()) {
                ready.add(new Script.Piece(line.strip(), linesSeen));
                return ready;
            }
        }
        if (pending.isEmpty()) firstLine = linesSeen;
        linesSeen += (int) line.chars().filter(c -> c == '\n').count();
        pending.append(line).append('\n');
        if (!moreAtHand || pending.length() >= 2L * unfinishedLength) ready.addAll(takeFinished());
        return ready;
    }

    /** What has been taken and is not yet ready. It starts at a statement. */
    CharSequence pending() {
        return pending;
    }

    /** Returns all that is left, at the end of the input. The last statement needs no semicolon. */
    List<Script.Piece> finish() {
        List<Script.Piece> ready = takeFinished();
        if (!pending.isEmpty()) ready.add(new Script.Piece(pending.toString(), firstLine));
        pending.setLength(0);
        return ready;
    }

    private List<Script.Piece> takeFinished() {
        String text = pending.toString();
        Script script = Script.split(text);
        List<Script.Piece> finished = new ArrayList<>();
        for (Script.Piece piece : script.statements())
            finished.add(new Script.Piece(piece.sql(), firstLine + piece.line() - 1));
        Script.Piece rest = script.rest();
        pending.delete(0, rest == null ? text.length() : text.lastIndexOf(rest.sql()));
        if (rest != null) firstLine += rest.line() - 1;
        unfinishedLength = pending.length();
        return finished;
    }
}
