package dev.sengi.tools.cli;

import java.io.IOException;

/**
 * One of the things that {@code sengi} does: a picocli {@code @Command}, with an example in its footer, listed in
 * {@code Main}. It is given {@code --help}. It fails by throwing, and {@link FailureReport} words that and picks the status.
 */
public interface Subcommand {
    /** Does the work, using no streams but the console's, and returns an {@link ExitStatus}. */
    int run(Console console) throws IOException;
}
