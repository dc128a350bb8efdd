package dev.sengi.verify;

import dev.sengi.codec.Malformed;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.wal.DamageException;
import java.io.UncheckedIOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells what damaged bytes make a reader throw from other failures, and words it without the advice. */
public final class Damage {
    /** What to do about anything that cannot be built again from the rest. */
    public static final String REMEDY = "Restore a backup, or copy out what is left with `sengi salvage`.";

    private static final Pattern OF_PAGE = Pattern.compile("(?s)Page (-?\\d+) of (\\S+) in .* is damaged: (.*)");
    private static final Pattern ADVICE =
            Pattern.compile("\\.( (Copy the database aside|Run `sengi verify`|Restore the database) .*)?$");

    private Damage() {}

    /** Runs a step, and returns what damage made it fail, or null if it ran through. */
    public static @Nullable String in(Runnable step) {
        return in(-1, step);
    }

    /** As {@link #in(Runnable)}, for a caller who will say that it was reading that page. */
    public static @Nullable String in(int page, Runnable step) {
        try {
            step.run();
            return null;
        } catch (SengiException e) {
            if (!(e instanceof CorruptionException) && !isRefusal(e)) throw e;
            return problem(e, page);
        } catch (DamageException e) {
            return problem(e, page);
        } catch (UncheckedIOException e) {
            return "it cannot be read (" + e.getMessage() + ")";
        } catch (RuntimeException e) {
            if (!Malformed.explains(e)) throw e;
            return "an offset, a length, a type or a name in it is impossible";
        }
    }

    /** Whether a value or a definition is to blame, rather than a cancel, a lock's timeout or a full disk. */
    public static boolean isRefusal(SengiException failure) {
        return Stream.of("0A", "22", "23", "42", "54").anyMatch(failure.sqlState()::startsWith);
    }

    private static String problem(RuntimeException failure, int page) {
        String message = ADVICE.matcher(String.valueOf(failure.getMessage())).replaceFirst("");
        Matcher ofPage = OF_PAGE.matcher(message);
        if (!ofPage.matches()) return message;
        if (page >= 0 && ofPage.group(1).equals(Integer.toString(page))) return ofPage.group(3);
        return "page " + ofPage.group(1) + " of " + ofPage.group(2) + ": " + ofPage.group(3);
    }
}
