package dev.sengi.verify;

import dev.sengi.buffer.PageFile;
import dev.sengi.error.CorruptionException;
import dev.sengi.error.SengiException;
import dev.sengi.spi.Finding;
import dev.sengi.wal.DamageException;
import java.util.function.Consumer;

/** Takes the findings about one table or index. */
final class Report {
    static final String MEND_TABLE = "Restore a backup, or copy out what is left with `sengi salvage`.";

    private final Consumer<Finding> findings;
    private final String object;
    private final PageFile file;
    private final String remedy;
    private long count;

    Report(Consumer<Finding> findings, String object, PageFile file, String remedy) {
        this.findings = findings;
        this.object = object;
        this.file = file;
        this.remedy = remedy;
    }

    void add(int page, String problem) {
        add(page, problem, remedy);
    }

    void add(int page, String problem, String otherRemedy) {
        count++;
        findings.accept(new Finding(object, PageFile.nameOf(file.id()), page, problem, otherRemedy));
    }

    /** Runs a step, and makes a finding of whatever damaged bytes made it throw. Returns whether it ran through. */
    boolean attempt(int page, Runnable step) {
        try {
            step.run();
            return true;
        } catch (SengiException e) {
            if (!(e instanceof CorruptionException)
                    && !e.sqlState().startsWith("2")
                    && !e.sqlState().startsWith("42")
                    && !e.sqlState().startsWith("54")) throw e;
            add(page, firstSentence(e));
        } catch (DamageException e) {
            add(page, firstSentence(e));
        } catch (IndexOutOfBoundsException | ClassCastException e) {
            add(page, "an offset, a length or a type in it is impossible");
        }
        return false;
    }

    boolean isClean() {
        return count == 0;
    }

    /** The rest of such a message is advice to run this checker. */
    private static String firstSentence(RuntimeException failure) {
        String message = String.valueOf(failure.getMessage());
        int cause = message.indexOf(" is damaged: ");
        int advice = message.indexOf(". Copy the database aside");
        if (cause < 0 || advice < cause) return message;
        return message.substring(0, message.indexOf(" in ")) + message.substring(cause, advice);
    }
}
