package dev.sengi.tools.inspect;

import dev.sengi.inspect.Inspection;
import dev.sengi.spi.Finding;
import dev.sengi.tools.cli.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** The notes and warnings with which the inspecting commands end. The caller may add to each list. */
public final class Remarks {
    private Remarks() {}

    /** What is wrong with the control file, the log and the catalog, as sentences. */
    public static List<String> warnings(Inspection inspection) {
        List<String> warnings = new ArrayList<>();
        for (Finding fault : inspection.faults()) warnings.add(Findings.line(fault));
        if (!inspection.catalogIsWhole())
            warnings.add("the catalog (1.pages): some definitions cannot be read. `sengi verify` tells more.");
        return warnings;
    }

    /** What a reader of the files should know, though nothing is wrong. */
    public static List<String> notes(Inspection inspection) throws IOException {
        List<String> notes = new ArrayList<>();
        if (inspection.bytesToRedo() > 0) {
            notes.add("The log is " + Text.size(inspection.bytesToRedo())
                    + " ahead of the pages: the database is open, or it crashed and has not been opened since.");
        }
        if (inspection.hasChanged())
            notes.add(
                    "The database was written to meanwhile, so what looks like damage may not be. Close it, or use a backup.");
        return notes;
    }

    /** The notes for whoever has been shown pages. */
    public static List<String> pageNotes(Inspection inspection, boolean showRecovered) throws IOException {
        List<String> notes = notes(inspection);
        if (inspection.bytesToRedo() > 0 && inspection.isRecovered())
            notes.add(
                    showRecovered
                            ? "Pages are shown as recovery would leave them."
                            : "--recovered shows the pages with the log's changes.");
        return notes;
    }

    /** The warnings for them. */
    public static List<String> pageWarnings(Inspection inspection, long damagedPages) {
        List<String> damage = warnings(inspection);
        if (damagedPages > 0)
            damage.add(Text.count(damagedPages, "page") + " of those shown. `sengi verify` says what to do.");
        return damage;
    }
}
