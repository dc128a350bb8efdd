package dev.sengi.tools.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.Set;

/** A command's three streams. Text goes out as UTF-8 under any locale. */
public final class Console {
    /** The standard streams. */
    public enum Stream {
        IN(0),
        OUT(1),
        ERR(2);

        private final String descriptor;

        Stream(int descriptor) {
            this.descriptor = Integer.toString(descriptor);
        }
    }

    private static final int BUFFER_CHARS = 32 * 1024;

    private final InputStream in;
    private final PrintWriter out;
    private final PrintWriter err;
    private final Set<Stream> terminals;

    /** A console on any streams, of which {@code terminals} are taken for terminals. */
    public Console(InputStream in, OutputStream out, OutputStream err, Set<Stream> terminals) {
        this.in = in;
        this.terminals = Set.copyOf(terminals);
        var text = new BufferedWriter(new OutputStreamWriter(new FailingOutput(out), UTF_8), BUFFER_CHARS);
        this.out = new PrintWriter(text, terminals.contains(Stream.OUT));
        this.err = new PrintWriter(new OutputStreamWriter(err, UTF_8), true);
    }

    /** The process's own streams. */
    public static Console system() {
        Set<Stream> terminals = EnumSet.allOf(Stream.class);
        terminals.removeIf(stream -> !isSystemTerminal(stream));
        return new Console(
                new FileInputStream(FileDescriptor.in),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err),
                terminals);
    }

    /** The {@code sengi} script says which are terminals. Without it Linux does, or else Java's rough answer. */
    private static boolean isSystemTerminal(Stream stream) {
        String fromScript = System.getProperty("sengi.terminals");
        if (fromScript != null) return fromScript.contains(stream.descriptor);
        try {
            String device = Files.readSymbolicLink(Path.of("/proc/self/fd", stream.descriptor))
                    .toString();
            return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty") || device.equals("/dev/console");
        } catch (IOException | UnsupportedOperationException notLinux) {
            return hasJavaConsole();
        }
    }

    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is not in Java 17, and a false yes only escapes more.
    private static boolean hasJavaConsole() {
        return System.console() != null;
    }

    /** Standard input, unbuffered. */
    public InputStream in() {
        return in;
    }

    /**
     * Standard output, buffered. Unlike other PrintWriters it does not hide failures: it throws
     * {@link ClosedPipeException} or {@link FaultException}. Pass stored text through {@link Text#printable}.
     */
    public PrintWriter out() {
        return out;
    }

    /** Standard error, flushed at each line. */
    public PrintWriter err() {
        return err;
    }

    /** Whether a person is at that stream's other end. */
    public boolean isTerminal(Stream stream) {
        return terminals.contains(stream);
    }

    /** Writes one line to standard error, under the program's name. The message may hold any text. */
    public void warn(String message) {
        err.println("sengi: " + Text.printable(message));
    }

    /** Sends on what is buffered. */
    public void flush() {
        err.flush();
        out.flush();
    }
}
