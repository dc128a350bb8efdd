package dev.sengi.tools.shell;

import dev.sengi.sql.Script;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Gathers lines of input into statements and backslash commands. */
final class StatementBuffer {
    private static final Pattern STDIN = Pattern.compile("stdin", Pattern.CASE_INSENSITIVE | Pattern.LITERAL);

    private final StringBuilder pending = new StringBuilder();
    private int firstLine = 1;
    private int linesSeen;
    /** How much of {@link #pending} was last found to be unfinished. */
    private int unfinishedLength;

    /** Whether {@link #pending} may hold a {@code copy} whose data must not be taken for SQL. */
    private boolean mayCopy;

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
        mayCopy |= STDIN.matcher(line).find();
        if (!moreAtHand || (mayCopy && line.contains(";")) || pending.length() >= 2L * unfinishedLength)
            ready.addAll(takeFinished());
        return ready;
    }

    /** Counts lines that were data. */
    void skipLines(int count) {
        linesSeen += count;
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
        mayCopy &= rest != null && rest.sql().regionMatches(true, 0, "copy", 0, 4);
        return finished;
    }
}
