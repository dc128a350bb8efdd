package dev.sengi.tools.shell;

import dev.sengi.error.SengiException;
import dev.sengi.error.SqlState;
import dev.sengi.spi.Notice;
import dev.sengi.spi.ObjectKind;
import dev.sengi.sql.Result;
import dev.sengi.sql.ResultColumn;
import dev.sengi.sql.Script;
import dev.sengi.sql.SqlSession;
import dev.sengi.sql.copy.CopyClient;
import dev.sengi.sql.spill.ValueSpool;
import dev.sengi.tools.cli.Console;
import dev.sengi.tools.cli.Text;
import dev.sengi.type.Values;
import java.io.Reader;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs statements and backslash commands, and prints what they give. Fails with a {@link SengiException}. */
final class Shell implements CopyClient {
    static final List<String> COMMANDS = List.of(
            "\\d", "\\dt", "\\dn", "\\ds", "\\dv", "\\df", "\\timing", "\\echo", "\\set", "\\expect", "\\?", "\\q");

    private static final long CANCEL_PAUSE_NANOS = 10_000_000;
    private static final String HELP = """
            \\d                       list the tables
            \\d NAME                  show a table, a view or a sequence
            \\dn, \\ds, \\dv            list the schemas, the sequences, the views
            \\df                      list the stored functions and procedures
            \\timing [on|off]         show how long each statement takes
            \\echo TEXT               print a line
            \\set ECHO queries|none   print each statement before running it
            \\set QUIET on|off        leave out tags such as INSERT 0 1
            \\expect SQLSTATE         the next statement must fail so: print its message and go on
            \\q                       quit
            Anything else is SQL, which ends with a semicolon.""";

    private final SqlSession session;
    private final Console console;
    private final ResultFormat format;
    private boolean timing;
    private boolean echo;
    private boolean quiet;
    private boolean quit;
    private boolean copiedOut;
    private Supplier<Reader> copySource = Reader::nullReader;
    private @Nullable String expectedState;
    private volatile boolean cancellable;
    private volatile boolean cancelled;

    Shell(SqlSession session, Console console, ResultFormat format) {
        this.session = session;
        this.console = console;
        this.format = format;
        this.quiet = format != ResultFormat.TABLE;
        session.setCopyClient(this);
    }

    /** Says where the data of each later {@code copy from} is. */
    void copyFrom(Supplier<Reader> source) {
        copySource = source;
    }

    @Override
    public Reader copyIn(int columns) {
        return copySource.get();
    }

    @Override
    public Consumer<String> copyOut(int columns) {
        copiedOut = true;
        if (!console.isTerminal(Console.Stream.OUT)) return console.out()::print;
        return row -> row.lines()
                .forEach(line -> console.out()
                        .println(Arrays.stream(line.split("\t", -1))
                                .map(Text::printable)
                                .collect(Collectors.joining("\t"))));
    }

    /** Where the long parameters of its statements are to be kept. */
    ValueSpool spool() {
        return session.spool();
    }

    boolean hasQuit() {
        return quit;
    }

    void run(String input, List<Object> parameters) {
        if (StatementBuffer.isCommand(input)) runCommand(input);
        else runStatement(input, parameters);
    }

    /** Runs what was entered at once, up to its first failure or a {@link #cancel}. */
    void runCancellably(List<Script.Piece> entry) {
        // The terminal's reader puts this character in place of bytes that it cannot decode.
        if (entry.stream().anyMatch(piece -> piece.sql().contains("\uFFFD"))) {
            throw new SengiException(
                    SqlState.CHARACTER_NOT_IN_REPERTOIRE,
                    "the entry is not UTF-8 text, and was not run; set the terminal to UTF-8");
        }
        cancelled = false;
        cancellable = true;
        try {
            for (Script.Piece piece : entry) {
                if (cancelled)
                    throw new SengiException(SqlState.QUERY_CANCELED, "the remaining statements were not run");
                if (!quit) run(piece.sql(), List.of());
            }
        } finally {
            cancellable = false;
        }
    }

    /** Stops the running entry, or the printing of its rows, and returns once it has. For another thread to call. */
    void cancel() {
        cancelled = true;
        // A statement forgets earlier cancels as it starts, so insist.
        while (cancellable && cancelled) {
            session.cancel();
            LockSupport.parkNanos(CANCEL_PAUSE_NANOS);
        }
    }

    /** A failure on one line, with its code. */
    static String describe(SengiException failure) {
        return "ERROR " + failure.sqlState() + ": " + oneLine(failure);
    }

    private static String oneLine(SengiException failure) {
        return String.valueOf(failure.getMessage()).replaceAll("\n\\s*", " ");
    }

    private void runStatement(String sql, List<Object> parameters) {
        if (echo) ("> " + sql.strip()).lines().forEach(this::say);
        String expected = expectedState;
        expectedState = null;
        copiedOut = false;
        long start = System.nanoTime();
        try (Result result = session.prepare(sql).execute(parameters.toArray())) {
            print(result);
        } catch (SengiException e) {
            if (!e.sqlState().equals(expected)) throw e;
            say("Refused, as expected: " + oneLine(e));
            return;
        } finally {
            printNotices();
            if (timing) printTime(System.nanoTime() - start);
        }
        if (expected != null)
            throw wrong("The statement succeeded, but \\expect said that it would fail with " + expected + ".");
    }

    private void printNotices() {
        for (Notice notice : session.takeNotices()) {
            console.flush();
            console.err().println(Text.printable(notice.level() + ": " + notice.message()));
            if (notice.detail() != null) console.err().println(Text.printable("DETAIL: " + notice.detail()));
            if (notice.hint() != null) console.err().println(Text.printable("HINT: " + notice.hint()));
        }
    }

    private void print(Result result) {
        printNotices();
        if (result.hasRows()) {
            format.print(result.columns().stream().map(ResultColumn::name).toList(), () -> nextRow(result), console);
        } else if (!quiet && !copiedOut && !result.tag().isEmpty()) {
            say(result.tag());
        }
    }

    private @Nullable Object @Nullable [] nextRow(Result result) {
        if (cancelled)
            throw new SengiException(
                    SqlState.QUERY_CANCELED, "the printing of rows was stopped, which undoes no change");
        @Nullable Object[] row = result.next();
        for (int i = 0; row != null && i < row.length; i++) {
            if (row[i] instanceof Instant time) row[i] = Values.toText(time, result.timeZone());
        }
        return row;
    }

    private void printTime(long nanos) {
        console.flush();
        (format == ResultFormat.TABLE ? console.out() : console.err())
                .println(String.format(Locale.ROOT, "Time: %.3f ms", nanos / 1e6));
    }

    private void runCommand(String line) {
        String[] words = line.strip().split("\\s+", 2);
        String name = withoutSemicolon(words[0]);
        String rest = words.length == 1 ? "" : words[1];
        String argument = withoutSemicolon(rest);
        switch (name) {
            case "\\q", "\\quit" -> quit = true;
            case "\\?", "\\h", "\\help" -> HELP.lines().forEach(this::say);
            case "\\d", "\\dt" -> new Describer(session.engine(), console, format).describe(argument);
            case "\\dn" -> new Describer(session.engine(), console, format).list(ObjectKind.SCHEMA);
            case "\\ds" -> new Describer(session.engine(), console, format).list(ObjectKind.SEQUENCE);
            case "\\df" -> new Describer(session.engine(), console, format).listRoutines();
            case "\\dv" -> new Describer(session.engine(), console, format).list(ObjectKind.VIEW);

            // pg_dump writes these to keep psql from running commands. None here reaches outside the database.
            case "\\restrict", "\\unrestrict" -> {}
            case "\\echo" -> say(rest);
            case "\\set" -> set(argument.replaceAll("\\s+", " "));
            case "\\expect" -> expect(argument);
            case "\\timing" -> setTiming(argument);
            default -> throw wrong("There is no command " + name + ". \\? lists them.");
        }
    }

    private void set(String setting) {
        switch (setting.toLowerCase(Locale.ROOT)) {
            case "echo queries" -> echo = true;
            case "echo none" -> echo = false;
            case "quiet on" -> quiet = true;
            case "quiet off" -> quiet = false;
            // Scripts for psql often start by asking for what is the rule here.
            case "on_error_stop on", "on_error_stop 1" -> {}
            default -> throw wrong("\\set takes ECHO queries, ECHO none, QUIET on or QUIET off.");
        }
    }

    private void expect(String state) {
        if (!state.matches("[0-9A-Z]{5}")) throw wrong("\\expect takes a SQLSTATE, such as 23505.");
        expectedState = state;
    }

    private void setTiming(String argument) {
        timing = switch (argument.toLowerCase(Locale.ROOT)) {
            case "" -> !timing;
            case "on" -> true;
            case "off" -> false;
            default -> throw wrong("\\timing takes on, off or nothing.");
        };
        if (!quiet) say("Timing is " + (timing ? "on." : "off."));
    }

    private void say(String line) {
        console.out().println(Text.printable(line));
    }

    private static String withoutSemicolon(String text) {
        return text.endsWith(";") ? text.substring(0, text.length() - 1).strip() : text;
    }

    private static SengiException wrong(String message) {
        return new SengiException(SqlState.SYNTAX_ERROR, message);
    }
}
