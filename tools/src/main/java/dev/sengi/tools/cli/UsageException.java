package dev.sengi.tools.cli;

import java.util.Collection;
import java.util.stream.Collectors;

/** A wrong option, path or name: ends the command with {@link ExitStatus#WRONG_CALL}. */
public final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final int MAX_LISTED = 50;

    /** The message is all that the user sees. */
    public UsageException(String message) {
        super(message);
    }

    /** A name that is not among those that exist, which the message lists. */
    public static UsageException noSuch(String kind, String name, Collection<String> existing) {
        String choice = existing.isEmpty() ? "There are none yet." : "Choose from: " + list(existing) + ".";
        return new UsageException("There is no " + kind + " \"" + name + "\". " + choice);
    }

    /** The names with commas between them, cut short if there are very many. */
    public static String list(Collection<String> names) {
        String listed = names.stream().limit(MAX_LISTED).collect(Collectors.joining(", "));
        return names.size() > MAX_LISTED ? listed + " and " + (names.size() - MAX_LISTED) + " more" : listed;
    }
}
