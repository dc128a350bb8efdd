package dev.sengi.tools.cli;

import java.util.function.LongSupplier;

/** One line on standard error that redraws itself, and is gone once closed. Does nothing unless that is a terminal. */
public final class ProgressBar implements AutoCloseable {
    /** In place of a total that is not known: only the count is shown. */
    public static final long UNKNOWN = -1;

    private static final long REDRAW_NANOS = 200_000_000;
    private static final int BAR_CELLS = 24;
    private static final int MAX_LABEL_CHARACTERS = 24;

    private final Console console;
    private final String label;
    private final String noun;
    private final long total;
    private final LongSupplier nanoClock;
    private long drawnNanos;
    private int drawnCells;

    /**
     * A bar that first shows after a moment, so that quick work has none.
     *
     * @param noun what is counted, in the singular
     * @param total the whole work, in any unit, or {@link #UNKNOWN}
     */
    public ProgressBar(Console console, String label, String noun, long total) {
        this(console, label, noun, total, System::nanoTime);
    }

    ProgressBar(Console console, String label, String noun, long total, LongSupplier nanoClock) {
        this.console = console;
        this.label = Text.printable(Text.abbreviate(label, MAX_LABEL_CHARACTERS));
        this.noun = noun;
        this.total = total;
        this.nanoClock = nanoClock;
        drawnNanos = nanoClock.getAsLong();
    }

    /** Says that {@code done} of the total, and {@code count} things, are behind us. Cheap enough for every row. */
    public void update(long done, long count) {
        if (!console.isTerminal(Console.Stream.ERR) || nanoClock.getAsLong() - drawnNanos < REDRAW_NANOS) return;
        drawnNanos = nanoClock.getAsLong();
        draw(label + " " + bar(done) + Text.count(count, noun));
    }

    private String bar(long done) {
        if (total <= 0) return "";
        double share = Math.min(1, (double) done / total);
        int filled = (int) (share * BAR_CELLS);
        return "[" + "#".repeat(filled) + "-".repeat(BAR_CELLS - filled) + "] " + (int) (share * 100) + "% ";
    }

    /** Makes way for other output; the next update brings the bar back. */
    public void clear() {
        if (drawnCells > 0) draw("");
    }

    private void draw(String line) {
        int cells = Text.width(line);
        console.err().print(line + " ".repeat(Math.max(0, drawnCells - cells)) + "\r");
        console.err().flush();
        drawnCells = cells;
    }

    @Override
    public void close() {
        clear();
    }
}
