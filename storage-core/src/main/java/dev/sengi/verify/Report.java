package dev.sengi.verify;

import dev.sengi.buffer.PageFile;
import dev.sengi.spi.Finding;
import java.util.function.Consumer;

/** Takes the findings about one table or index. */
final class Report {
    private final Consumer<Finding> findings;
    private final String object;
    private final PageFile file;
    private final String remedy;
    private boolean clean = true;
    private boolean cutShort;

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
        clean = false;
        findings.accept(new Finding(object, PageFile.nameOf(file.id()), page, problem, otherRemedy));
    }

    /** Runs a step, and makes a finding of whatever damaged bytes made it throw. Returns whether it ran through. */
    boolean attempt(int page, Runnable step) {
        String problem = Damage.in(page, step);
        if (problem == null) return true;
        if (!problem.equals(PageFile.MISSING)) {
            add(page, problem);
        } else if (!cutShort) {
            // One finding stands for the whole lost tail.
            cutShort = true;
            add(page, problem + "; it should have " + file.pageCount() + (file.pageCount() == 1 ? " page" : " pages"));
        }
        return false;
    }

    boolean isClean() {
        return clean;
    }
}
